"""The tables in docs/performance.md. A run replaces the table of each section that it measures."""

import re
from pathlib import Path

from .programs import ROOT, Table

PAGE = ROOT / "docs" / "performance.md"

# Virtual machines hide the product's name, but not these numbers.
INTEL_MODELS = {63: "Haswell", 79: "Broadwell", 106: "Ice Lake", 143: "Sapphire Rapids", 207: "Emerald Rapids"}


def cpu_kind() -> str:
    lines = (line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines())
    facts = {key.strip(): value.strip() for key, _, value in lines}
    vendor, family, model = facts.get("vendor_id"), facts.get("cpu family"), int(facts.get("model", 0))
    if vendor == "GenuineIntel" and model == 85:
        return "Intel Skylake" if int(facts["stepping"]) < 5 else "Intel Cascade Lake"
    if vendor == "GenuineIntel" and model in INTEL_MODELS:
        return f"Intel {INTEL_MODELS[model]}"
    if vendor == "AuthenticAMD" and family == "23":
        return "AMD Zen 1" if model < 0x30 else "AMD Zen 2"
    if vendor == "AuthenticAMD" and family == "25":
        return "AMD Zen 4" if "avx512f" in facts["flags"] else "AMD Zen 3"
    if vendor == "AuthenticAMD" and family == "26":
        return "AMD Zen 5"
    return facts.get("model name") or f"ARM {facts.get('CPU implementer')} {facts.get('CPU part')}"


def store(section: str, table: Table) -> None:
    """The table follows a comment with the section's name, and its first heading names the CPU."""
    named = Table((f"{table.headings[0]} ({cpu_kind()})", *table.headings[1:]), table.rows)
    mark = f"<!-- {section} -->\n"
    text, found = re.subn(rf"{mark}(\|.*\n)*", lambda _: f"{mark}{named.markdown()}\n", PAGE.read_text())
    if not found:
        raise SystemExit(f"{PAGE} has no place for the table of {section}")
    PAGE.write_text(text)
