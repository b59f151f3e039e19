"""Runs the benchmarks and writes their tables. Start it with scripts/bench."""
