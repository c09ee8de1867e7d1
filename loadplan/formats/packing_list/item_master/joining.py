"""Filling an order's lines from their articles. What the order states wins."""

from loadplan.formats.packing_list.columns.code_column import ROUNDED, is_rounded
from loadplan.formats.packing_list.columns.field_mapping import settled_by
from loadplan.formats.packing_list.item_master.articles import Articles
from loadplan.formats.packing_list.item_master.messages import name_of
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.document import quote
from loadplan.model.units import convert_weight

Matches = list[tuple[Line, Line]]
"""Lines of the order, each with its article."""

_TURNING = {"rotation", "fixed", "upright", "tiltable"}
_MOST_FAULTS_APART = 100


def match_articles(order: CargoTable, articles: Articles) -> Matches:
    """Pairs each line with its article, and logs a fault for an unknown one that lacks sizes."""
    log, codes = order.log, order.columns.get("id") or order.columns["description"]
    master = name_of(articles.cargo.table.sheet)
    end = order.body.totals[-1].number if order.body.totals else None
    missing: dict[str, Line] = {}
    for line in [line for line in order.lines if line.label not in articles.by_code]:
        if not line.lacking_sides:
            message = f"not in the {master}, so only the order's own values hold"
            log.warn("article_missing", message, row=line.row.number)
        elif end and order.lines[0].row.number < end < line.row.number and _is_worded(line):
            order.lines.remove(line)
            log.skip_below_total(line.row.number)
        else:
            missing.setdefault(line.label, line)
    named = list(missing.items())
    for code, line in named[:_MOST_FAULTS_APART]:
        found = quote(code) if code else "an empty cell"
        cause = f", which is {ROUNDED}" if is_rounded(code) else ""
        log.fault(codes.place(line.row.number), f"must be in the {master}, got {found}{cause}")
    if rest := named[_MOST_FAULTS_APART:]:
        found = ", ".join(quote(code) for code, _ in rest)
        log.fault(f"column {codes.label}", f"must be in the {master}, got also {found}")
    known = (line for line in order.lines if line.label in articles.by_code)
    matches = [(line, articles.by_code[line.label]) for line in known]
    _warn_of_shapes(matches, order, master)
    return matches


def _warn_of_shapes(matches: Matches, order: CargoTable, master: str) -> None:
    """An order's diameter may describe what is in the article's carton."""
    diameters = [column for column in order.described if column.field == "diameter"]
    for line, article in matches:
        if line.is_cylinder and not article.is_cylinder:
            message = f"a cylinder by the order's sizes, though the {master} has a box"
            order.log.warn("size_basis_assumed", message, row=line.row.number)
        for column in diameters:
            if not line.is_cylinder and column.sample([line.row]):
                reason = "as it does not stand beside just one other size"
                message = f"{column.label} is not read, {reason}"
                order.log.warn("column_ignored", message, row=line.row.number)


def fill_in_boxes(matches: Matches, master: CargoTable) -> None:
    """Gives each line its code in full, and the sizes and rules that it lacks."""
    for line, article in matches:
        code = max(article.label, line.label, key=_leading_zeros)
        line.names = article.names | line.names | {"id": code}
        _fill_in_sizes(line, article)
        stated = settled_by(line.said) | (_TURNING if _TURNING & line.said.keys() else set())
        line.rules |= {rule: each for rule, each in article.rules.items() if rule not in stated}
        line.planning |= {key: each for key, each in article.planning.items() if key not in stated}
        line.said = article.said | line.said
        for name in article.counts.keys() - {"pieces_per_box"}:
            line.counts.setdefault(name, article.counts[name])
        if lacking := line.lacking_sides:
            rule = f"must have the {' and '.join(lacking)} of {quote(code)}, got an empty cell"
            master.log.fault(f"row {article.row.number}", rule)


def _fill_in_sizes(line: Line, article: Line) -> None:
    """One size beside a cylinder's code is its height, as of a pipe that is cut to length."""
    if article.is_cylinder and len(line.sizes) < 2:
        line.axis = next(iter(line.sizes), article.axis)
        height = line.sizes.get(line.axis, article.sizes["height"])
        line.sizes = article.sizes | {"height": height}
    elif not (line.is_cylinder or article.is_cylinder):
        line.sizes = article.sizes | line.sizes


def fill_in_weights(matches: Matches, order: CargoTable, master: CargoTable) -> None:
    """Gives each line the weights that it lacks. A master's weight is always one box's."""
    for line, article in matches:
        if limit := article.weights.get("max_load_on_top"):
            line.weights.setdefault("max_load_on_top", limit)
        if not line.stated_weight and (weight := article.stated_weight):
            line.weights["weight"] = weight
    for line in order.lines if order.weight_column or master.weight_column else ():
        if not line.stated_weight:
            order.log.warn("weight_missing", "no weight, so taken as 0", row=line.row.number)


def weighs_like_lines(matches: Matches) -> bool:
    """Whether an order's plain "Weight" is nearer to all of a line's boxes than to one."""
    ratios = [
        (convert_weight(*stated, one[1]) / one[0], line.boxes)
        for line, article in matches
        if line.boxes > 1
        and (stated := line.stated_weight)
        and (one := article.stated_weight)
        and one[0]
    ]
    return bool(ratios) and all(ratio * ratio > boxes for ratio, boxes in ratios)


def _leading_zeros(code: str) -> int:
    return len(code) - len(code.lstrip("0"))


def _is_worded(line: Line) -> bool:
    """Whether a line is named as "Pallets" is, and not by a code."""
    return not any(map(str.isdigit, line.label))
