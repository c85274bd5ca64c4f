#include "core/spdl/writer.h"

#include <algorithm>
#include <set>

#include "core/spdl/writing/preamble.h"
#include "core/spdl/writing/refusals.h"
#include "core/spdl/writing/role_writer.h"
#include "core/text/wording.h"

namespace pedigree {
namespace spdl {
namespace {

// The roles of `host` that belong to the protocol called `name`: its own, or those of one that runs alongside.
struct Block {
  const Protocol* host;
  std::string name;
};

std::vector<Block> blocksOf(const std::vector<const Protocol*>& protocols) {
  std::vector<Block> blocks;
  const auto add = [&](const Protocol* host, const std::string& name) {
    if (std::ranges::count(blocks, name, &Block::name) == 0) blocks.push_back({host, name});
  };
  for (const Protocol* protocol : protocols) add(protocol, protocol->name);
  for (const Protocol* protocol : protocols) {
    for (std::size_t i = protocol->roleNames.size(); i < protocol->roles.size(); ++i) {
      add(protocol, protocol->roles[i].protocol);
    }
  }
  return blocks;
}

std::string writeBlock(const Block& block, Vocabulary& vocabulary) {
  const Protocol& host = *block.host;
  std::vector<std::string> cast;
  std::vector<std::string> roles;
  for (std::size_t i = 0; i < host.roles.size(); ++i) {
    const std::string& owner = i < host.roleNames.size() ? host.name : host.roles[i].protocol;
    if (owner != block.name) continue;
    cast.push_back(vocabulary.word(Vocabulary::Kind::Local, host.roles[i].name));
    roles.push_back(writeRole(host, i, vocabulary));
  }
  return "protocol " + vocabulary.word(Vocabulary::Kind::Protocol, block.name) + "(" + join(cast, ", ") + ") {\n" +
         join(roles, "\n") + "}\n";
}

}  // namespace
}  // namespace spdl

std::optional<std::string> writeSpdl(const std::vector<const Protocol*>& protocols, Diagnostics& diagnostics) {
  const Diagnostics refusals = spdl::refusalsOf(protocols);
  diagnostics.insert(diagnostics.end(), refusals.begin(), refusals.end());
  if (hasErrors(refusals)) return std::nullopt;

  spdl::Vocabulary vocabulary;
  const std::vector<spdl::Block> blocks = spdl::blocksOf(protocols);
  // The first to ask for a word gets it unchanged.
  for (const spdl::Block& block : blocks) vocabulary.word(spdl::Vocabulary::Kind::Protocol, block.name);
  for (const Protocol* protocol : protocols) {
    for (const Role& role : protocol->roles) vocabulary.word(spdl::Vocabulary::Kind::Local, role.name);
  }
  std::vector<std::string> texts;
  for (const spdl::Block& block : blocks) texts.push_back(spdl::writeBlock(block, vocabulary));
  const std::string preamble = spdl::writePreamble(protocols, vocabulary);
  return preamble + (preamble.empty() ? "" : "\n") + join(texts, "\n");
}

}  // namespace pedigree
