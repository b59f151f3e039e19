#include "cli/program.hpp"

int main(int argc, char** argv) { return pinmatch::cli::run_program(argc, argv, nullptr); }
