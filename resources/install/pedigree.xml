<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-pedigree">
    <comment>Pedigree protocols</comment>
    <sub-class-of type="text/plain"/>
    <icon name="pedigree"/>
    <glob pattern="*.pdg"/>
  </mime-type>
  <mime-type type="application/x-pedigree-workspace">
    <comment>Pedigree workspace</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="pedigree"/>
    <glob pattern="*.pedigree"/>
    <magic priority="60">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="PDGR"/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="text/x-spdl">
    <comment>SPDL protocol model</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.spdl"/>
  </mime-type>
  <mime-type type="text/x-taps">
    <comment>TAPS protocol model</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.taps"/>
  </mime-type>
</mime-info>
