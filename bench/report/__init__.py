"""Runs the benchmarks and writes their tables and plots. Start it with scripts/bench."""
