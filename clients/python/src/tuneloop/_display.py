"""What a notebook shows. Every text is escaped, since names and messages come from users."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._types import Estimate, Result, Verdict

ROWS_SHOWN = 30


def result_html(result: Result) -> str:
    title = link(result.page, f"Session {result.session}")
    return answer_html(f"{title}: {result.used} readings", result, result.verdict)


def answer_html(heading: str, estimate: Estimate, verdict: Verdict) -> str:
    expected = {name: _with_error(*output) for name, output in estimate.outputs.items()}
    if estimate.value is not None:
        expected = {"Expected reading": _with_error(estimate.value, estimate.stderr), **expected}
    return f"<p>{heading}</p><p>{escape(verdict.message)}</p>{_table(estimate.x)}{_table(expected)}"


def link(address: str, text: str) -> str:
    return f'<a href="{escape(address)}" target="_blank">{escape(text)}</a>'


def _with_error(value: float, stderr: float | None) -> str:
    return f"{value:.5g}" if stderr is None else f"{value:.5g} ± {stderr:.2g}"


def _table(values: Mapping[str, Any]) -> str:
    rows = [
        f"<tr><th>{escape(name)}</th><td>{escape(str(value))}</td></tr>"
        for name, value in values.items()
    ]
    if len(rows) > ROWS_SHOWN:
        rows[ROWS_SHOWN:] = [f"<tr><td>and {len(rows) - ROWS_SHOWN} more</td></tr>"]
    return f"<table>{''.join(rows)}</table>" if rows else ""
