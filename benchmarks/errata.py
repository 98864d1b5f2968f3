"""Published errata: `python -m benchmarks.errata CASES.jsonl` (or the folder that holds errata/cases.jsonl)."""

import argparse
import json
import time
from collections import Counter
from pathlib import Path

from checks.compare.formulas import compare_formulas
from checks.findings import Verdict


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    path = parser.parse_args().cases
    lines = (path / "errata" / "cases.jsonl" if path.is_dir() else path).read_text(encoding="utf-8").splitlines()
    counts: Counter[str] = Counter()
    for case in map(json.loads, lines):
        start = time.process_time()
        right, wrong = (compare_formulas(case[side], case["lhs"], case["assume"]) for side in ("right", "wrong"))
        mended = "; ".join(f"'{e.old}' -> '{e.new}'" for e in wrong.edits) if not wrong.replacement else "replaced"
        print(f"{case['id']:34} {right.verdict:11} {wrong.verdict:11} {time.process_time() - start:4.1f} s  {mended}")
        counts["right accepted and wrong refuted"] += right.verdict.holds and wrong.verdict is Verdict.REFUTED
        counts["right refuted"] += right.verdict is Verdict.REFUTED
        counts["right proved"] += right.verdict is Verdict.PROVED
        counts["wrong mended by small edits"] += bool(wrong.edits) and not wrong.replacement
    for name, count in counts.items():
        print(f"{name}: {count} of {len(lines)}")


if __name__ == "__main__":
    main()
