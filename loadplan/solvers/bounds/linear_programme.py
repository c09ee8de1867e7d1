"""The one linear programme that the solvers need, solved by HiGHS."""

import math
from typing import NamedTuple

import highspy
import numpy as np

from loadplan.arrays import Flags, Floats

_MOST_NODES = 500

# The share by which every bound gives way to rounding.
TOLERANCE = 1e-7


class Optimum(NamedTuple):
    amounts: Floats  # (columns,)
    shadow_prices: Floats  # (rows,) meaningless for whole amounts
    least_cost: float  # proven


def cheapest_cover(
    costs: Floats,
    yields: Floats,
    demands: Floats,
    most: Floats | None = None,
    *,
    whole: bool | Flags = False,
    seconds: float = math.inf,
) -> Optimum | None:
    """Minimises costs @ amounts, where yields @ amounts >= demands and 0 <= amounts <= most.

    `whole` asks for whole amounts, in all columns or in some.
    """
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = yields.shape
    model.col_cost_, model.col_lower_ = costs, np.zeros(len(costs))
    model.col_upper_ = np.full(len(costs), np.inf) if most is None else most
    model.row_lower_, model.row_upper_ = demands, np.full(len(demands), np.inf)
    columns, rows = yields.T.nonzero()
    model.a_matrix_.start_ = np.searchsorted(columns, np.arange(len(costs) + 1))
    model.a_matrix_.index_, model.a_matrix_.value_ = rows, yields[rows, columns]
    if is_mixed := np.any(whole):
        kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
        model.integrality_ = [kinds[each] for each in np.broadcast_to(whole, len(costs)).tolist()]
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    # No pool of threads: a worker forks after it has warmed up.
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_max_nodes", _MOST_NODES)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    solver.setOptionValue("time_limit", seconds)
    solver.passModel(model)
    solver.run()
    info, solution = solver.getInfo(), solver.getSolution()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return None
    least = info.mip_dual_bound if is_mixed else info.objective_function_value
    return Optimum(np.array(solution.col_value), np.array(solution.row_dual), least)
