#pragma once

#include "cli/arguments/command.hpp"

namespace mloga::cli {

void add_pack(CLI::App& program);
void add_unpack(CLI::App& program);
void add_compress(CLI::App& program);
void add_decompress(CLI::App& program);
void add_neighbours(CLI::App& program);
void add_order(CLI::App& program);
void add_score(CLI::App& program);
void add_apply(CLI::App& program);
void add_convert(CLI::App& program);
void add_compare(CLI::App& program);
void add_plot(CLI::App& program);
void add_generate(CLI::App& program);
void add_scale(CLI::App& program);

}  // namespace mloga::cli
