"""The unit-linked model of docs/studies/unit-linked.md on one path, written plainly and sharing no code or data with
the program. Its fixed figures are those of the shipped unit-linked scenarios."""
from dataclasses import dataclass
from math import exp, log, prod, sqrt

SPEED, LEVEL, SIGMA, SHORT_RATE = 0.3, 0.045, 0.025, 0.04

# Relative shocks in percent, for maturities of 1 to 20 years.
UP = {"qis4": "94 77 69 62 56 52 49 46 44 42 42 42 42 42 42 41 40 39 38 37",
      "2016": "70 70 64 59 55 52 49 47 44 42 39 37 35 34 33 31 30 29 27 26"}
DOWN = {"qis4": "51 47 44 42 40 38 37 35 34 34 34 34 34 34 34 33 33 32 31 31",
        "2016": "75 65 56 50 46 42 39 36 33 31 30 29 28 28 27 28 28 28 29 29"}
MODULES = {"equity": ["equity"], "interest": ["interest_up", "interest_down"], "mortality": ["mortality"],
           "lapse": ["lapse_up", "lapse_down", "lapse_mass"], "expense": ["expense"],
           "longevity": ["longevity"], "catastrophe": ["catastrophe"]}
LIFE = {("mortality", "expense"): 0.25, ("lapse", "expense"): 0.5, ("mortality", "longevity"): -0.25,
        ("mortality", "catastrophe"): 0.25, ("longevity", "expense"): 0.25, ("longevity", "lapse"): 0.25,
        ("expense", "catastrophe"): 0.25, ("lapse", "catastrophe"): 0.25}


@dataclass
class Point:
    count: float = 10000
    age: int = 30
    term: int = 30
    months_in_force: int = 0
    premium: float = 100000
    fund_value: float = 0
    premium_type: str = "single"


def monthly(rate):
    return 1 - (1 - rate) ** (1 / 12)


def makeham(age):
    return 1 - exp(-(4.989203e-4 + 7.637796e-6 * 1.127885 ** age))


def bond_price(u):
    h = sqrt(SPEED ** 2 + 2 * SIGMA ** 2)
    e = exp(h * u) - 1
    n = 2 * h + (SPEED + h) * e
    level = (2 * h * exp((SPEED + h) * u / 2) / n) ** (2 * SPEED * LEVEL / SIGMA ** 2)
    return level * exp(-2 * e * SHORT_RATE / n)


def central_market(months):
    """Each month's short rate and growth of the unit price, without shocks."""
    rate, market = SHORT_RATE, []
    for _ in range(months):
        market.append((rate, exp(rate / 12) * (1 - monthly(0.015))))
        rate += SPEED * (LEVEL - rate) / 12
    return market


@dataclass
class Reference:
    market: list
    rules: str = "qis4"
    variable_charge: float = 0
    scale: float = 1
    dynamic: bool = False
    lapse_factors: list = None  # By month: the second of the two runs, for a new cohort.

    def interest_shift(self, t, k):
        u, maturity = (t + 1) / 12, t // 12 + 1
        sizes = []
        for table in UP, DOWN:
            size = int(table[self.rules].split()[min(maturity, 20) - 1]) / 100
            if self.rules == "2016" and maturity > 20:
                size += (0.2 - size) * min(maturity - 20, 70) / 70
            sizes.append(size)
        z = bond_price(u) ** (-1 / u) - 1
        rise = max(z * sizes[0], 0.01 if self.rules == "2016" else 0)
        return u * log((1 + z + k("interest_up") * rise - k("interest_down") * z * sizes[1]) / (1 + z))

    def lapse_rate(self, t, year, k):
        w = self.scale * monthly(max(0.10 - 0.01 * year, 0.02))
        if self.lapse_factors:
            w = monthly(1 - prod(1 - w * m for m in self.lapse_factors[12 * year:12 * year + 12]))
        if self.rules == "qis4":
            w *= 1 + 0.5 * k("lapse_up") - 0.5 * k("lapse_down")
            return w + k("lapse_mass") * (monthly(0.3) - w) if t < 12 else w
        rate = 1 - (1 - w) ** 12
        return monthly(rate + k("lapse_up") * min(rate / 2, 1 - rate) - k("lapse_down") * min(rate / 2, 0.2))

    def value(self, point, net, shock=None):
        def k(stress):
            return (shock or {}).get(stress, 0)

        qis4, single = self.rules == "qis4", point.premium_type == "single"
        total = point.premium if single else point.premium * 12 * point.term
        spread = 1 if single else min(60, 12 * point.term)
        acquisition = 0.06 * total / sum(bond_price(j / 12) for j in range(spread))
        fund, policies, discount, shift, prices = point.fund_value, point.count, 1, 0, [1]
        risk = expense_result = value = 0
        for t, month in enumerate(range(point.months_in_force, 12 * point.term)):
            year, (rate, growth) = month // 12, self.market[t]
            penalty, q = max(0.05 - 0.005 * year, 0), makeham(point.age + year)
            fund += (point.premium if month == 0 or not single else 0) - acquisition * (month < spread)
            if t == 0 and not qis4:
                expense_result += 0.4 * k("lapse_mass") * policies * penalty * fund
                policies *= 1 - 0.4 * k("lapse_mass")
            cover, charge = (max(1.1 * fund, total) - fund) * q / (12 - q), 4 + self.variable_charge * fund
            fund -= cover + charge
            if fund < 0:
                fund = policies = 0

            earlier, shift = shift, self.interest_shift(t, k)
            bank = exp(rate / 12 + shift - earlier)
            growth *= exp(shift - earlier) * (1 - (0.32 if qis4 else 0.39) * k("equity") * (t == 0))
            prices.append(prices[-1] * growth)
            fund, discount = fund * growth, discount / bank

            b = 0.6 * q * (1 + (0.1 if qis4 else 0.15) * k("mortality") - 0.2 * k("longevity"))
            b += 0.0015 * k("catastrophe") * (t < 12)
            recent = prices[-1] / prices[max(0, t - 11)] if self.dynamic else 1
            deaths = policies * b / (12 - month % 12 * b)
            lapses = (policies - deaths) * self.lapse_rate(t, year, k)
            lapses *= 0.5 if recent > 1.5 else 1.5 if recent < 0.9 else 1
            expense = 4 * (1 + 0.1 * k("expense")) * (1.02 + 0.01 * k("expense")) ** ((t + 1) / 12)
            risk = (risk + policies * cover) * bank - deaths * (max(1.1 * fund, total) - fund)
            expense_result = (expense_result * bank + lapses * penalty * fund
                              + policies * (monthly(0.005) * fund + charge * bank - expense))
            policies -= deaths + lapses
            if month % 12 == 11:
                bonus = 0.75 * max(risk, 0) + 0.5 * max(expense_result, 0) if net else 0
                fund += bonus / policies if policies > 0 else 0
                value += discount * (risk + expense_result - bonus)
                risk = expense_result = 0
        return value

    def modules(self):
        return list(MODULES)[:5] if self.rules == "qis4" else list(MODULES)

    def losses(self, points, net):
        bases, losses = [self.value(point, net) for point in points], {}
        for module in self.modules():
            for stress in MODULES[module]:
                each = [base - self.value(point, net, {stress: 1}) for point, base in zip(points, bases)]
                spares = self.rules == "2016" and module not in ("equity", "interest", "expense")
                losses[stress] = sum(max(loss, 0) if spares and len(points) > 1 else loss for loss in each)
        return sum(bases), losses

    def combined(self, charges, rates_fall):
        with_equity = 0.5 if rates_fall and self.rules == "2016" else 0
        equity, interest = charges["equity"], charges["interest"]
        market = sqrt(equity ** 2 + interest ** 2 + 2 * with_equity * equity * interest)
        life = sqrt(sum(charges[name] ** 2 for name in self.modules()[2:])
                    + sum(2 * c * charges.get(a, 0) * charges.get(b, 0) for (a, b), c in LIFE.items()))
        return sqrt(market ** 2 + life ** 2 + 0.5 * market * life)

    def figures(self, points):
        """By the names of summary.csv; `binding` maps each module to its gross stress."""
        figures, net_losses = {}, None
        for suffix, total in ("", "nscr"), ("_gross", "bscr"):
            figures["pvfp" + suffix], losses = self.losses(points, net=not suffix)
            net_losses = net_losses or losses
            deciding = net_losses if self.rules == "2016" else losses
            self.binding = {name: max(MODULES[name], key=deciding.get) for name in self.modules()}
            charges = {name: max(losses[stress], 0) for name, stress in self.binding.items()}
            figures.update({f"scr_{name}{suffix}": charge for name, charge in charges.items()})
            figures[total] = self.combined(charges, self.binding["interest"] == "interest_down")
        absorbed = min(figures["bscr"] - figures["nscr"], figures["pvfp_gross"] - figures["pvfp"])
        figures["scr"] = figures["bscr"] - absorbed + 0.25 * 12 * 4 * sum(point.count for point in points)
        return figures
