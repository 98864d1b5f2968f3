"""What the first page of a report says beyond the count of verdicts."""

from collections.abc import Sequence
from dataclasses import replace

from reports.layout import Entry, Layout
from reports.wording import claim_name, counted, first_sentence, listed, named_causes

_FEW = 12  # entries, whose full names make a line or two
_MOST_REASONS = 5  # so that the summary fits a page
_LONGEST_REASON = 160  # characters


def caveat(layout: Layout) -> str:
    """How many of the refuted claims are not errors of their own, or nothing."""
    scans = sum(entry.finding.scan_fault for entry in layout.errors)
    parts = {
        counted(len(layout.consequences), "follows from another", "follow from others"): len(layout.consequences),
        counted(scans, "may be only a fault", "may be only faults") + " of the scan": scans,
    }
    said = [part for part, count in parts.items() if count]
    return f"Of those refuted, {listed(said)}." if said else ""


def by_cause(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """Consequences under the names of their causes."""
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(named_causes(entry.finding), []).append(entry)
    return groups


def by_reason(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """`entries` under the first sentences of their reasons; or, if those are many or long, all under none."""
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(first_sentence(entry.finding.reason), []).append(entry)
    brief = len(groups) <= _MOST_REASONS and all(len(reason) <= _LONGEST_REASON for reason in groups)
    return groups if brief else {"": list(entries)}


def links(entries: Sequence[Entry]) -> list[tuple[str, str]]:
    """The anchors and names of `entries`. In a long list, the parts of one equation share a link."""
    anchors: dict[str, str] = {}
    for entry in entries:
        finding = replace(entry.finding, part=None) if len(entries) > _FEW else entry.finding
        anchors.setdefault(claim_name(finding), entry.anchor)
    return [(anchor, name) for name, anchor in anchors.items()]
