"""The monotonic build-up simplex method on a sparse tableau: maximise cost.x subject to rows x = sides and x >= 0.

Source: Anstreicher and Terlaky (1994), as stated in section 2 of Illés and Molnár-Szipai, whose step numbers we use.

Invariant: no dual feasible column becomes dual infeasible. The basis may be primal infeasible while a variable
drives, but raising that variable to the last ratio of step 3 gives a feasible point. So primal feasibility returns
when it enters. In the feasibility phase, no feasible row becomes infeasible.

Bound: finite over any ordered field, with at most one driving variable for each column that starts dual infeasible.

Departures from the printed text:
- It defines the reduced cost as c - c_B B^-1 A, but writes step 4 for the opposite sign. Here a column is dual
  feasible when its reduced cost is at most 0.
- It has no rule for ties, and can cycle without one. Both go to the least variable. The ratio of step 3 never falls,
  and while it stalls the pivots are those of a dual simplex method under Bland's rule, so no basis comes twice.
- It omits empty ratio tests. If step 3 is empty the program is unbounded; if step 4 is, the driving variable enters.
- It assumes full row rank and a feasible basis. We find a basis by elimination, and then mend one row at a time.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from exactflow.algorithms.run import Run
from exactflow.fields.arithmetic import Column, Number, divide, simplest
from exactflow.model.proof import Status

Row = Mapping[int, Number]  # entries by variable; those left out are 0
Name = Callable[[int], object]  # how a trace shows a variable


@dataclass(frozen=True)
class Outcome:
    """The evidence for a status, where the program is to maximise c.x subject to A x = b and x >= 0.

    optimal: a feasible `x`, and `y` with y A >= c and y.b = c.x.
    infeasible: `y` with y A >= 0 and y.b < 0.
    unbounded: a feasible `x`, and a `ray` >= 0 with A ray = 0 and c.ray > 0.
    """

    status: Status
    x: Column = ()
    y: Column = ()
    ray: Column = ()


class Tableau:
    """B^-1 A in `rows`, B^-1 b in `sides` and the `reduced` costs. No zero entry is stored.

    `columns[j]` holds the rows in which variable j occurs. `basic` maps a row to its variable, once it has one.
    """

    def __init__(self, cost: Column, rows: Sequence[Row], sides: Column) -> None:
        self.rows = [{j: entry for j, entry in row.items() if entry} for row in rows]
        self.sides = list(sides)
        self.reduced = list(cost)
        self.basic: dict[int, int] = {}
        self.columns: list[set[int]] = [set() for _ in cost]
        for i, row in enumerate(self.rows):
            for j in row:
                self.columns[j].add(i)

    def pivot(self, leaving: int, entering: int) -> None:
        """Make the variable `entering` basic in the row `leaving`."""
        rows, sides, columns = self.rows, self.sides, self.columns
        if rows[leaving][entering] != 1:
            scale = divide(1, rows[leaving][entering])
            rows[leaving] = {j: simplest(entry * scale) for j, entry in rows[leaving].items()}
            sides[leaving] = simplest(sides[leaving] * scale)
        entries = rows[leaving].items()
        for i in columns[entering] - {leaving}:
            row, factor = rows[i], -rows[i][entering]
            sides[i] = sides[i] + factor * sides[leaving]
            for j, entry in entries:
                if j not in row:
                    row[j] = factor * entry
                    columns[j].add(i)
                elif value := row[j] + factor * entry:
                    row[j] = value
                else:
                    del row[j]
                    columns[j].remove(i)
        if factor := self.reduced[entering]:
            for j, entry in entries:
                self.reduced[j] = self.reduced[j] - factor * entry
        self.basic[leaving] = entering

    def point(self) -> list[Number]:
        """The basic solution."""
        x: list[Number] = [0] * len(self.columns)
        for i, j in self.basic.items():
            x[j] = self.sides[i]
        return x

    def direction(self, variable: int) -> list[Number]:
        """The change in the solution as a non-basic variable rises by 1."""
        change: list[Number] = [0] * len(self.columns)
        change[variable] = 1
        for i in self.columns[variable]:
            change[self.basic[i]] = -self.rows[i][variable]
        return change


def maximise(cost: Column, rows: Sequence[Row], sides: Column, run: Run, name: Name = int) -> Outcome:
    """Solve any program in standard form. `phases` counts driving variables, and `pivots` those after elimination."""
    for counter in ("phases", "pivots", "driving_rows", "feasibility_pivots"):
        run.count(counter, 0)
    tableau = Tableau(cost, rows, sides)
    eliminate(tableau)
    for i, side in enumerate(tableau.sides):
        if i not in tableau.basic and side:  # The row reads 0 = side.
            return Outcome("infeasible", y=multipliers(rows, tableau.basic, {i: 1 if side < 0 else -1}))
    for i in tableau.basic:
        if tableau.sides[i] < 0 and not drive_row(tableau, i, run, name):
            return Outcome("infeasible", y=multipliers(rows, tableau.basic, {i: 1}))
    for j in range(len(cost)):  # Step 2. One pass is enough, since a dual feasible column stays so.
        if tableau.reduced[j] > 0 and (unbounded := drive_variable(tableau, j, run, name)):
            return unbounded
    prices = multipliers(rows, tableau.basic, {i: cost[j] for i, j in tableau.basic.items()})
    return Outcome("optimal", tableau.point(), prices)


def eliminate(tableau: Tableau) -> None:
    """Give a basic variable to each row that does not depend on earlier ones. The others are left empty.

    The shortest column fills in least. Among those we prefer one that makes the row feasible, and then the last,
    since slack variables are usually written last.
    """
    for i, row in enumerate(tableau.rows):
        if row:
            sign = -1 if tableau.sides[i] < 0 else 1
            tableau.pivot(i, min(row, key=lambda j: (len(tableau.columns[j]), sign * row[j] < 0, -j)))


def drive_row(tableau: Tableau, driving: int, run: Run, name: Name) -> bool:
    """Make a row feasible, or return False once it has no negative entry and so proves that nothing is feasible.

    Until its last pivot this is the primal simplex method on the feasible rows, with the driving row as objective.
    It is finite under Bland's rule; taking the most negative entry instead can cycle.
    """
    run.count("driving_rows")
    while tableau.sides[driving] < 0:
        row = tableau.rows[driving]
        entering = min((j for j, entry in row.items() if entry < 0), default=None)
        if entering is None:
            return False
        blocking = primal_ratio_test(tableau, entering)
        enough = divide(tableau.sides[driving], row[entering])
        run.count("feasibility_pivots")
        exchange(tableau, blocking[1] if blocking and blocking[0] < enough else driving, entering, run, name)
    return True


def drive_variable(tableau: Tableau, driving: int, run: Run, name: Name) -> Outcome | None:
    """Steps 3 to 5: pivot until the driving variable enters, or return the proof that nothing stops it."""
    run.count("phases")
    if run.tracing:
        run.report("phases", driving=name(driving))
    level: Number = 0
    while blocking := primal_ratio_test(tableau, driving):
        level, leaving = blocking
        entering = dual_ratio_test(tableau, leaving, driving)
        exchange(tableau, leaving, entering, run, name)
        if entering == driving:
            return None
    ray = tableau.direction(driving)  # The basic solution may be infeasible here, but not the point at `level`.
    return Outcome("unbounded", [x + level * step for x, step in zip(tableau.point(), ray)], ray=ray)


def primal_ratio_test(tableau: Tableau, variable: int) -> tuple[Number, int] | None:
    """Step 3: how far a variable can rise before a feasible row stops it, and that row."""
    ratios = [
        (divide(tableau.sides[i], entry), tableau.basic[i], i)
        for i in tableau.columns[variable]
        if (entry := tableau.rows[i][variable]) > 0 and tableau.sides[i] >= 0
    ]
    if not ratios:
        return None
    ratio, _, row = min(ratios)
    return ratio, row


def dual_ratio_test(tableau: Tableau, leaving: int, driving: int) -> int:
    """Steps 4 and 5: the entering variable.

    The driving variable wins a tie. Otherwise it would turn dual feasible at a basis that is not primal feasible.
    """
    row, reduced = tableau.rows[leaving], tableau.reduced
    rivals = [(divide(reduced[j], entry), j) for j, entry in row.items() if entry < 0 and reduced[j] <= 0]
    if rivals and (first := min(rivals))[0] < divide(reduced[driving], row[driving]):
        return first[1]
    return driving


def exchange(tableau: Tableau, leaving: int, entering: int, run: Run, name: Name) -> None:
    """A pivot that is counted."""
    left = tableau.basic[leaving]
    tableau.pivot(leaving, entering)
    run.count("pivots")
    if run.tracing:
        run.report("pivots", entering=name(entering), leaving=name(left), amount=tableau.sides[leaving])


def multipliers(rows: Sequence[Row], basic: Mapping[int, int], weights: Mapping[int, Number]) -> list[Number]:
    """The combination of the given rows that equals a weighted sum of the tableau's: the solution of y B = weights.

    A row without a basic variable has its unit column in B. One elimination here costs less than keeping B^-1.
    """
    position = {j: i for i, j in basic.items()}
    transposed: list[dict[int, Number]] = [{} if i in basic else {i: 1} for i in range(len(rows))]
    for i, row in enumerate(rows):
        for j, entry in row.items():
            if j in position:
                transposed[position[j]][i] = entry
    order = sorted(range(len(rows)), key=lambda i: len(transposed[i]))
    system = Tableau([0] * len(rows), [transposed[i] for i in order], [weights.get(i, 0) for i in order])
    eliminate(system)
    return system.point()
