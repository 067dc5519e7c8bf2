"""The precision-recall curve of a tuning, as SVG."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rulec.rewrite.score import PUBLISHED
from rulec.rewrite.tuning import Point, Tuning

_WIDTH, _HEIGHT = 680, 492
_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 650, 108, 432
_TUNED = 'stroke="#1f6feb" stroke-width="2.5"'
_PUBLISHED = 'stroke="#c26a00" stroke-width="1.5" stroke-dasharray="5 3"'


def curve_svg(tuning: Tuning) -> str:
    """A picture of precision against recall as the threshold falls, for the tuned and the published weights."""
    weights, required = tuning.weights, _x(tuning.required_recall)
    title = f"Corpus rewrites: precision {tuning.precision:.1%} at recall {tuning.recall:.1%}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}"'
        ' role="img" font-family="sans-serif" font-size="13" fill="#333">',
        f"<title>{title}</title>",
        '<rect width="100%" height="100%" fill="#fff"/>',
        f'<text x="{_LEFT}" y="28" font-size="17" font-weight="bold">{title}</text>',
        _key(50, _TUNED, f"tuned: β = {weights.beta:g}, γ = {weights.gamma:g}; the dot is θ = {weights.threshold:.1f}"),
        _key(70, _PUBLISHED, f"published: β = {PUBLISHED.beta:g}, γ = {PUBLISHED.gamma:g}"),
        *_axes(),
        f'<path d="M{required} {_TOP - 4}V{_BOTTOM}" stroke="#555" stroke-dasharray="2 3"/>',
        f'<text x="{min(required, _RIGHT - 20)}" y="{_TOP - 9}" text-anchor="middle">required recall</text>',
        _line(tuning.curve, _TUNED),
        _line(tuning.published_curve, _PUBLISHED),
        f'<circle cx="{_x(tuning.recall)}" cy="{_y(tuning.precision)}" r="6" fill="#1f6feb" stroke="#fff"/>',
        "</svg>\n",
    ]
    return "\n".join(parts)


def _axes() -> Iterator[str]:
    for share in (0, 0.2, 0.4, 0.6, 0.8, 1):
        yield f'<path d="M{_LEFT} {_y(share)}H{_RIGHT}M{_x(share)} {_TOP}V{_BOTTOM}" stroke="#e2e2e2"/>'
        yield f'<text x="{_LEFT - 8}" y="{_y(share) + 4}" text-anchor="end">{share:.0%}</text>'
        yield f'<text x="{_x(share)}" y="{_BOTTOM + 20}" text-anchor="middle">{share:.0%}</text>'
    yield f'<text x="{_x(0.5)}" y="{_BOTTOM + 44}" text-anchor="middle">Recall</text>'
    yield f'<text transform="translate(20 {_y(0.5)}) rotate(-90)" text-anchor="middle">Precision</text>'


def _key(y: int, style: str, label: str) -> str:
    return f'<path d="M{_LEFT} {y}h28" {style}/><text x="{_LEFT + 36}" y="{y + 4}">{label}</text>'


def _line(curve: Sequence[Point], style: str) -> str:
    points = dict.fromkeys(f"{_x(point.recall)},{_y(point.precision)}" for point in curve)
    return f'<polyline points="{" ".join(points)}" fill="none" stroke-linejoin="round" {style}/>'


def _x(recall: float) -> int:
    return round(_LEFT + recall * (_RIGHT - _LEFT))


def _y(precision: float) -> int:
    return round(_BOTTOM - precision * (_BOTTOM - _TOP))
