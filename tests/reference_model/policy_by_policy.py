"""A whole company, one policy and one bond at a time, from docs/methods/products.md, assets.md and business-plan.md.

It shares nothing with the program: there are no schedules and no groups, and reserves are plain sums of future
payments. `company` has the scenario's keys, with the rows of each table in place of its file name. A path is a list by
year of {"spot": [None, y(1), ...], "returns": {name: r}, "spreads": {name: s}, "deflator": d}.
The model has no SCR, so a real-world path must cover it at each year-end, and gives the
`spare_funds` above the dividends' target. With `valuation.method: shortcut` the studies' conventions apply.
"""
import math
from collections import defaultdict
from copy import deepcopy

BENEFITS = ("surrenders", "death_benefits", "maturities", "annuity_payments", "expenses")


def solve(function, low=-0.2, high=0.5):
    """The root of a falling function."""
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) > 0 else (low, middle)
    return low


class Policy:
    def __init__(self, company, row, number):
        self.number, self.segment = number, row["segment"]
        self.terms = {**company["policies"], **company["policies"]["segments"][self.segment]}
        self.product = self.terms.get("product", "savings")
        self.table = self.terms.get("mortality", company["mortality"])
        self.count, self.dead = row["policies"], 0.0
        for column in ("cash_value", "guarantee", "premium", "sum_assured", "annuity", "maturity_guarantee", "expense",
                       "years_in_force", "guaranteed_years"):
            setattr(self, column, row.get(column, 0))
        self.insured_age = row["insured_age"]
        self.left = row.get("remaining_term", 120 - self.insured_age)
        self.guaranteed_value = self.cash_value
        self.credited = max(self.guarantee, company["history"]["participation_rate"]
                            * self.terms.get("participation", company["crediting"]["participation"])
                            / company["crediting"]["participation"])

    def q(self, year, ahead=0):
        """The table's rate in projection year `year` + `ahead`, for one who has his present age as `year` opens."""
        law = self.table
        rate = 1 - math.exp(-(law["a"] + law["b"] * law["c"] ** (self.insured_age + ahead)))
        return rate * (1 - law.get("improvement", 0)) ** (year + ahead - 1 + law.get("years_since_table", 0))

    def annuity_factor(self, year_end):
        alive, total = 1.0, 0.0
        for k in range(1, self.left + 1):
            alive *= 1 - self.q(year_end + 1, k - 1)
            total += (1 if k <= self.guaranteed_years else alive) / (1 + self.guarantee) ** k
        return total

    def reserve(self, year_end):
        if self.product == "annuity":
            certain = sum((1 + self.guarantee) ** -k for k in range(1, self.guaranteed_years + 1))
            return self.annuity * (self.count * self.annuity_factor(year_end) + self.dead * certain)
        if self.product != "term":
            return self.count * self.cash_value
        alive, value = 1.0, 0.0
        for k in range(1, self.left + 1):
            deaths = alive * self.q(year_end + 1, k - 1)
            alive -= deaths
            premium = self.premium * (1 - self.terms["charge"]) if k < self.left else 0
            value += (deaths * self.sum_assured - alive * premium) / (1 + self.guarantee) ** k
        return self.count * max(value, 0)

    def in_force(self):
        return self.count + (self.dead if self.guaranteed_years > 0 else 0)

    def lapse_rate(self, rate_10y):
        if self.product == "annuity":
            return 0
        law = self.terms["lapse"]
        gap = rate_10y - self.credited if self.product == "savings" else 0
        return min(1, law["base"] * (1 + law["factor"] * max(gap - law["threshold"], 0)))

    def surrender_value(self):
        penalties = self.terms["surrender_penalty"]
        return self.cash_value * (1 - penalties[min(self.years_in_force, len(penalties) - 1)])


class Bond:
    def __init__(self, terms, face, coupon, left, book):
        self.terms, self.face, self.coupon, self.left, self.book = terms, face, coupon, left, book
        self.book_yield = solve(lambda j: sum(p / (1 + j) ** k for k, p in enumerate(self.payments(), 1)) - book / face)

    def payments(self):
        """Per unit of the face outstanding."""
        kind, c, m = self.terms.get("repayment", "bullet"), self.coupon, self.left
        if kind == "annuity":
            return [1 / sum((1 + c) ** -k for k in range(1, m + 1))] * m
        if kind == "linear":
            return [1 / m + c * (m - k) / m for k in range(m)]
        return [c] * (m - 1) + [1 + c]

    def price(self, market):
        spread = market["spreads"].get(self.terms.get("spread"), 0)
        return sum(p / ((1 + market["spot"][k]) * (1 + spread)) ** k for k, p in enumerate(self.payments(), 1))

    def scale(self, factor):
        self.face *= factor
        self.book *= factor


def par_bond(terms, amount, market):
    bond = Bond(terms, 1, 0.03, terms["term"], 1)

    def below_par(coupon):
        bond.coupon = coupon
        return 1 - bond.price(market)

    coupon = solve(below_par)
    bond.face, bond.book, bond.coupon, bond.book_yield = amount, amount, coupon, coupon
    return bond


class Projection:
    """`stress` changes the policies whose numbers are in `hit`."""

    def __init__(self, company, path, valuation, stress=None, hit=(), fixed_rates=None, unstressed=None):
        self.company, self.path, self.valuation = company, path, valuation
        self.stress, self.hit, self.fixed_rates = stress or {}, hit, fixed_rates
        self.unstressed, self.overheads_left = unstressed, [1]
        assets, self.study = company["assets"], company["valuation"].get("method") == "shortcut"
        self.policies = [Policy(company, row, i) for i, row in enumerate(company["policies"]["file"])]
        self.given = {name: terms["file"] for name, terms in company["policies"]["segments"].items()
                      if terms.get("product") == "cash_flows"}
        self.classes = {name: terms for group in assets["bonds"].values() for name, terms in group.items()}
        self.bonds = {name: [Bond(terms, row["face"], row["coupon"], row["maturity"], row["book_value"])
                             for row in assets["file"] if row["class"] == name] for name, terms in self.classes.items()}
        self.pools = {row["class"]: {"market": row["market_value"], "book": row["book_value"],
                                     "cost": row["book_value"]} for row in assets["file"] if "face" not in row}
        opening = self.market_values(0)
        self.weights = {name: value / sum(opening.values()) for name, value in opening.items()}
        self.year, self.prices, self.losses, self.carried_gains = 0, 1.0, 0.0, 0.0
        self.dividend_limits = []
        self.yields = [company["history"]["yield_10y"]] * 10
        self.opening_policies, self.opening_reserves = self.count(), self.reserves("savings", "annuity")
        self.equity = self.book_assets() - self.reserves("savings", "annuity", "term") - self.given_reserves()
        self.years, self.shared_rates, self.by_policy = [self.balance_sheet({})], [None], defaultdict(float)

    def count(self):
        return sum(policy.in_force() for policy in self.policies)

    def reserves(self, *products):
        return sum(policy.reserve(self.year) for policy in self.policies if policy.product in products)

    def given_reserves(self):
        return sum(row["reserve"] for rows in self.given.values() for row in rows if row["year"] == self.year)

    def market_values(self, year):
        return {**{name: sum(bond.face * bond.price(self.path[year]) for bond in bonds)
                   for name, bonds in self.bonds.items()},
                **{name: pool["market"] for name, pool in self.pools.items()}}

    def book_assets(self):
        return (sum(bond.book for bonds in self.bonds.values() for bond in bonds)
                + sum(pool["book"] for pool in self.pools.values()))

    def swaps(self):
        total = 0
        for swap in self.company["assets"]["swaps"]:
            prices = [(1 + self.path[self.year]["spot"][k]) ** -k for k in range(1, swap["maturity"] - self.year + 1)]
            if prices:
                value = swap["notional"] * (swap["fixed_rate"] * sum(prices) + prices[-1] - 1)
                total += value if swap["side"] == "receiver" else -value
        return total

    def balance_sheet(self, flows):
        units = self.reserves("unit_linked")
        debt = sum(issue["amount"] for issue in self.company["debt"] if issue["maturity"] > self.year)
        reserves = self.reserves("savings", "annuity", "term") + self.given_reserves()
        return {**flows, "policies": self.count(), "unit_funds": units, "swaps_market": self.swaps(),
                "assets_book": self.book_assets() + units,
                "assets_market": sum(self.market_values(self.year).values()) + units + self.swaps(),
                "gains_carried_forward": self.carried_gains,
                "liabilities_book": reserves + units + debt + self.carried_gains}

    def in_home_currency(self, terms):
        if "currency" not in terms:
            return 1
        return 1 + (1 - terms.get("hedged", 0)) * self.path[self.year]["returns"][terms["currency"]]

    def index_return(self, name):
        foreign = self.company["assets"]["currencies"].get(name, {})
        return (1 + self.path[self.year]["returns"][name]) * self.in_home_currency(foreign) - 1

    def earn(self, flows):
        """Step 2. Returns the cash that the assets bring."""
        assets, before, cash = self.company["assets"], self.path[self.year - 1], 0
        for name, terms in self.classes.items():
            spread = before["spreads"].get(terms.get("spread"), 0)
            lost = (1 if self.valuation else terms.get("default_share", 0)) * spread / (1 + spread)
            for bond in self.bonds[name]:
                flows["impairments"] += lost * bond.book
                bond.scale(1 - lost)
                flows["investment_income"] += bond.book * (self.in_home_currency(terms) - 1)
                bond.scale(self.in_home_currency(terms))
                payment, earned = bond.face * bond.payments()[0], bond.book_yield * bond.book
                flows["investment_income"] += earned
                cash += payment
                bond.book += earned - payment
                bond.face -= payment - bond.face * bond.coupon
                bond.left -= 1
            self.bonds[name] = [bond for bond in self.bonds[name] if bond.left > 0]
        for name, pool in self.pools.items():
            gain = pool["market"] * self.index_return(name)
            income_yield = self.company["market"]["indices"][name].get("income_yield", 0)
            paid = min(income_yield * pool["market"], pool["market"] + gain)
            if self.study:
                paid += assets["payout_share"] * max(gain - paid, 0)
            pool["market"] += gain - paid
            flows["investment_income"] += paid
            cash += paid
            if pool["market"] < assets["impairment"]["threshold"] * pool["book"]:
                flows["impairments"] += pool["book"] - pool["market"]
                pool["book"] = pool["market"]
            written_up = max(min(pool["market"], pool["cost"]) - pool["book"], 0)
            flows["write_ups"] += written_up
            pool["book"] += written_up
        for swap in assets["swaps"]:
            net = swap["notional"] * (swap["fixed_rate"] - before["spot"][1]) * (swap["maturity"] >= self.year)
            flows["investment_income"] += net if swap["side"] == "receiver" else -net
            cash += net if swap["side"] == "receiver" else -net
        return cash

    def pass_policy(self, policy, shared_yield, paid):
        """Steps 1, 3 and 4. Returns the cash that leaves its fund, and the policies that bore expenses."""
        year, terms, short_rate = self.year, policy.terms, self.path[self.year - 1]["spot"][1]
        stress = self.stress if policy.number in self.hit else {}
        leaving = policy.count * min(1, policy.lapse_rate(self.path[year - 1]["spot"][10]) * stress.get("lapses", 1))
        paid["surrenders"] += leaving * policy.surrender_value() * (1 + short_rate)
        from_fund = leaving * policy.cash_value * (1 + short_rate)
        policy.count -= leaving
        bearing = policy.in_force()
        inflation = 1 + self.company["policies"]["expense_inflation"]
        paid["expenses"] += (bearing * policy.expense * self.prices * stress.get("expenses", 1)
                             * (1 + stress.get("inflation", 0) / inflation) ** year)
        if policy.product == "unit_linked":
            policy.cash_value *= 1 + sum(weight * (short_rate if name == "cash" else self.index_return(name))
                                         for name, weight in terms["fund"].items())
            paid["fees"] += policy.count * policy.cash_value * terms["fee"]
            from_fund += policy.count * policy.cash_value * terms["fee"]
            policy.cash_value *= 1 - terms["fee"]
        elif policy.product != "term":
            share = terms.get("participation", self.company["crediting"]["participation"])
            policy.credited = max(policy.guarantee, share * shared_yield)
            policy.cash_value *= 1 + policy.credited
            policy.guaranteed_value *= 1 + policy.guarantee
            policy.annuity *= (1 + policy.credited) / (1 + policy.guarantee)

        expected = min(1, policy.table.get("best_estimate", 1) * policy.q(year))
        deaths = policy.count * min(1, expected * stress.get("deaths", 1))
        on_death = max(policy.sum_assured, policy.cash_value)
        if terms.get("death_benefit") == "sum_assured_plus_bonus":
            on_death = max(policy.sum_assured, policy.guaranteed_value) + policy.cash_value - policy.guaranteed_value
        paid["death_benefits"] += deaths * on_death
        from_fund += deaths * policy.cash_value
        policy.count -= deaths
        policy.dead += deaths
        paid["annuity_payments"] += policy.in_force() * policy.annuity
        policy.years_in_force += 1
        policy.insured_age += 1
        policy.left -= 1
        policy.guaranteed_years = max(policy.guaranteed_years - 1, 0)
        if policy.left > 0:
            promises_nothing = policy.product == "unit_linked" and policy.sum_assured + policy.maturity_guarantee == 0
            from_fund -= self.collect_premium(policy, 0 if self.valuation and promises_nothing else policy.premium,
                                              paid)
        else:
            from_fund += policy.count * policy.cash_value
            self.mature(policy, stress, paid)
        return (from_fund if policy.product == "unit_linked" else 0), bearing

    @staticmethod
    def collect_premium(policy, premium, paid):
        """Returns what is saved of it."""
        paid["premiums"] += policy.count * premium
        if policy.product not in ("savings", "unit_linked"):
            return 0
        policy.cash_value += premium * (1 - policy.terms["charge"])
        policy.guaranteed_value += premium * (1 - policy.terms["charge"])
        return policy.count * premium * (1 - policy.terms["charge"])

    def mature(self, policy, stress, paid):
        option, share = policy.terms.get("annuity_option"), 0
        if option:
            gap = policy.guarantee - self.path[self.year]["spot"][10]
            share = min(max(option["take_up"] + option["sensitivity"] * gap, 0), 1)
            declining = min(max((1 - share) * stress.get("lapses", 1), 1 - share - 0.2), 1)
            share = 1 - declining
            annuity = Policy(self.company, {"segment": option["into"], "policies": share * policy.count,
                                            "insured_age": policy.insured_age, "guarantee": policy.guarantee,
                                            "expense": policy.expense}, policy.number)
            annuity.annuity = policy.cash_value / annuity.annuity_factor(self.year)
            self.policies.append(annuity)
        paid["maturities"] += (1 - share) * policy.count * max(policy.cash_value, policy.maturity_guarantee)
        if policy.terms.get("death_benefit") == "sum_assured_plus_bonus":
            paid["maturities"] += policy.count * max(policy.sum_assured - policy.guaranteed_value, 0)
        self.policies.remove(policy)

    def sell(self, flows):
        """Step 5. Returns what goes into funds."""
        rule, anchor = self.company["crediting"]["guarantee"], self.company["history"]["guarantee"]
        steps = math.floor((rule["share_of_average"] * sum(self.yields[-10:]) / 10 - anchor) / rule["step"] + 1e-9)
        into_funds = 0
        for row in self.company["policies"]["new_business"]:
            if row["year"] != self.year:
                continue
            guarantee = max(anchor + steps * rule["step"], rule["minimum"])
            policy = Policy(self.company, {"guarantee": guarantee, **row, "cash_value": 0}, None)
            share = policy.terms.get("participation", self.company["crediting"]["participation"])
            policy.credited = max(policy.guarantee, share * self.shared_rates[-1])
            first = row["cash_value"] / (1 - policy.terms["charge"]) if "cash_value" in row else policy.premium
            if policy.product == "annuity":
                first = policy.annuity * policy.annuity_factor(self.year) / (1 - policy.terms["charge"])
            saved = self.collect_premium(policy, first, flows)
            into_funds += saved if policy.product == "unit_linked" else 0
            flows["commissions"] += policy.count * first * policy.terms["commission"]
            self.policies.append(policy)
        return into_funds

    def trade(self, total):
        """Step 8. Returns the gain on what is sold."""
        market, gain = self.path[self.year], 0
        for name, value in self.market_values(self.year).items():
            target = self.weights[name] * total
            kept, bought = min(target / value, 1) if value > 0 else 1, max(target - value, 0)
            if name in self.pools:
                pool = self.pools[name]
                gain += (1 - kept) * (value - pool["book"])
                pool.update(market=target, book=kept * pool["book"] + bought, cost=kept * pool["cost"] + bought)
                continue
            gain += (1 - kept) * (value - sum(bond.book for bond in self.bonds[name]))
            for bond in self.bonds[name]:
                bond.scale(kept)
            if bought > 0:
                self.bonds[name].append(par_bond(self.classes[name], bought, market))
        return gain

    def advance(self):
        company, last, flows = self.company, self.years[-1], defaultdict(float)
        general_reserves = self.reserves("savings", "annuity", "term") + self.given_reserves()
        book_assets, invested = self.book_assets(), sum(self.market_values(self.year).values())
        released, self.carried_gains = self.carried_gains, 0.0
        self.year += 1
        shift = company["expenses"]["inflation_shift"]
        surprise = shift["size"] if self.year >= shift["from_year"] and not self.valuation else 0
        inflation = 1 + company["policies"]["expense_inflation"]
        self.prices *= inflation + surprise
        self.yields.append(self.path[self.year]["spot"][10])
        cash = self.earn(flows)
        flows["expenses"] = company["expenses"]["investment"] * invested * self.stress.get("expenses", 1)
        base = book_assets - released if company["crediting"]["yield_on"] == "assets" else general_reserves
        shared = flows["investment_income"] - flows["impairments"] - flows["expenses"]
        if self.valuation:
            flows["expenses"] *= min(max((general_reserves + released) / book_assets, 0), 1) if book_assets > 0 else 1
        if not self.study:
            shared += flows["write_ups"] + released
        self.shared_rates.append(self.fixed_rates[self.year] if self.fixed_rates else shared / base if base > 0 else 0)

        bearing = 0
        for policy in list(self.policies):
            paid = defaultdict(float)
            from_fund, count = self.pass_policy(policy, self.shared_rates[-1], paid)
            cash, bearing = cash + from_fund, bearing + count
            for name, amount in paid.items():
                flows[name] += amount
            self.by_policy[policy.number] += self.path[self.year]["deflator"] * (
                sum(paid[name] for name in BENEFITS) - paid["premiums"])
        for row in (row for rows in self.given.values() for row in rows if row["year"] == self.year):
            flows["premiums"] += row["premiums"]
            flows["maturities"] += row["benefits"]
            flows["expenses"] += row["expenses"] * self.prices / inflation ** self.year
        left = bearing / self.opening_policies if self.valuation else 1
        self.overheads_left.append(left)
        if self.unstressed and not self.study:
            left = self.unstressed.overheads_left[self.year]
        flows["overheads"] = (company["expenses"]["overheads"] * self.prices * self.stress.get("expenses", 1)
                              * (1 + self.stress.get("inflation", 0) / inflation) ** self.year * left)
        if not self.valuation:
            cash -= self.sell(flows)
        flows["net_payments"] = sum(flows[name] for name in BENEFITS) + flows["overheads"] - flows["premiums"]
        cash -= flows["net_payments"] + flows["commissions"]
        total = self.keep_for_policies(cash, flows) if self.valuation else self.finance(cash, last, flows)
        flows["realised_gains"] = self.trade(total)
        self.carried_gains = 0.0 if self.study else flows["realised_gains"]
        self.years.append(self.balance_sheet(flows))

    def finance(self, cash, last, flows):
        """Returns what is invested after debt service, tax and the dividend."""
        flows["debt_service"] = sum(issue["amount"] * (issue["coupon"] + (issue["maturity"] == self.year))
                                    for issue in self.company["debt"] if issue["maturity"] >= self.year)
        cash -= flows["debt_service"]
        now = self.balance_sheet({})
        equity = now["assets_book"] + cash - now["liabilities_book"]
        flows["book_profit"] = equity - (last["assets_book"] - last["liabilities_book"])
        flows["tax"] = self.company["tax"]["rate"] * max(flows["book_profit"] - self.losses, 0)
        self.losses = max(self.losses - flows["book_profit"], 0)
        flows["net_profit"] = flows["book_profit"] - flows["tax"]
        limits = {"spare_funds": self.path[self.year - 1]["spare_funds"], "cash": cash - flows["tax"],
                  "profit": flows["net_profit"], "book_equity": math.inf if self.study else equity - flows["tax"]}
        self.dividend_limits.append(limits)
        flows["dividends"] = max(min(limits.values()), 0)
        return sum(self.market_values(self.year).values()) + cash - flows["tax"] - flows["dividends"]

    def keep_for_policies(self, cash, flows):
        """Returns what stays invested once shareholders have had their flow."""
        market, book = sum(self.market_values(self.year).values()), self.book_assets()
        equity = self.equity * min(self.reserves("savings", "annuity") / self.opening_reserves, 1)
        to_buy = self.reserves("savings", "annuity", "term") + self.given_reserves() + equity - book
        # A study sells until the book value fits. A company carries the gain forward, so it pays out the book amount.
        price = market / book if self.study and to_buy < 0 < book else 1
        kept = max(market + to_buy * price, 0) if self.policies else 0
        flows["shareholder_flow"] = market + cash - kept
        return kept

    def run(self, years=None):
        while self.year < years if years else self.policies:
            self.advance()
        return self

    def best_estimate(self):
        return sum(self.path[t]["deflator"] * self.years[t]["net_payments"] for t in range(1, len(self.years)))


def loss_from(company, path, stress):
    """The rise in the best estimate, if the stress hits the policies that lose while participation stays as it is."""
    base = Projection(company, path, True).run()
    numbers = range(len(company["policies"]["file"]))
    all_hit = Projection(company, path, True, stress, numbers, base.shared_rates).run()
    losers = {n for n in numbers if all_hit.by_policy[n] - base.by_policy[n] > 1e-11 * abs(base.by_policy[n])}
    shocked = Projection(company, path, True, stress, losers, unstressed=base)
    return shocked.run().best_estimate() - base.best_estimate()


def loss_from_fall(company, path, index, fall):
    """The fall in assets less best estimate, if the index falls at once."""
    def net_assets(projection):
        opening = projection.balance_sheet({})["assets_market"]
        return opening - projection.run().best_estimate()

    base = Projection(company, path, True)
    shocked = deepcopy(base)
    shocked.pools[index]["market"] *= 1 - fall
    for policy in shocked.policies:
        policy.cash_value *= 1 - fall * policy.terms.get("fund", {}).get(index, 0)
    return net_assets(base) - net_assets(shocked)
