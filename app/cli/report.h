// What `pedigree prove` prints, for people and for programs.
#pragma once

#include <string>
#include <vector>

#include "app/cli/selection.h"

namespace pedigree {

// `results` are those of the selection's tasks, index for index.
std::string plainReport(const Library& library, const Selection& selection, const std::vector<Result>& results);
std::string jsonReport(const Library& library, const Selection& selection, const std::vector<Result>& results);

// "proved (search)", "bounded (5 runs)".
std::string verdictInWords(const Result& result);

// The explanation, open assumptions, scope, facts and lemmas used, attack and refutations, each line indented by
// `indent`.
std::string evidenceInWords(const Protocol& protocol, const Goal& goal, const Result& result, std::size_t indent);

int exitStatusOf(const std::vector<Result>& results);

}  // namespace pedigree
