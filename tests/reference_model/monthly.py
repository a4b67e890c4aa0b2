"""One policy in monthly steps, from its terms alone. It has no years, schedules or mean dates.

A month opens with any premium and the month's expenses. It ends with its deaths, then its lapses, then any annuity or
maturity. Death rates, lapse rates and interest are constant forces within a year of age or of the projection.
All times in a row are whole months. `forwards` has the one-year rate of each year to come, which the company earns.
"""
import math
from collections import defaultdict


def makeham(law):
    return lambda age: min(law.get("best_estimate", 1) * (1 - math.exp(-law["a"] - law["b"] * law["c"] ** age)), 1)


def monthly(rate):
    return (1 + rate) ** (1 / 12)


class Model:
    def __init__(self, terms, segments, forwards, participation):
        self.terms, self.segments, self.forwards, self.participation = terms, segments, forwards, participation

    def discount(self, month):
        years, months = divmod(month, 12)
        return math.prod(1 / (1 + rate) for rate in self.forwards[:years]) / monthly(self.forwards[years]) ** months

    def growth(self, row, terms, month):
        rate = self.forwards[month // 12]
        if terms.get("product") == "unit_linked":
            return monthly((1 + rate) * (1 - terms["fee"]) - 1)
        return monthly(max(row["guarantee"], terms.get("participation", self.participation) * rate))

    def values(self, row):
        """The present values of its benefits, expenses and premiums."""
        terms = {**self.terms, **self.segments[row["segment"]]}
        sums = defaultdict(float)
        if terms.get("product") == "annuity":
            self.annuity(row, terms, 0, row["policies"], row["annuity"], sums)
        else:
            self.assurance(row, terms, sums)
        return sums

    def expense(self, row, terms, month):
        return row["expense"] / 12 * (1 + terms["expense_inflation"]) ** (month / 12)

    def annuity(self, row, terms, start, alive, amount, sums):
        """It is paid in arrears, and its dates count from the month `start`."""
        q, entered = makeham(terms["mortality"]), alive
        period = 12 // row.get("annuity_frequency", terms.get("annuity_frequency", 1))
        since = row["months_in_force"] if start == 0 else -start
        end = row["months_left"] if start == 0 and "months_left" in row else 12 * 120 - row["months_of_age"]
        for month in range(start, end):
            is_certain = month < 12 * row.get("guaranteed_years", 0)
            expense = self.expense(row, terms, month) * self.discount(month)
            sums["expenses"] += (entered if is_certain else alive) * expense
            alive *= monthly(-q((row["months_of_age"] + month) // 12))
            amount *= self.growth(row, terms, month) / monthly(row["guarantee"])
            if (since + month + 1) % period == 0:
                sums["benefits"] += (entered if is_certain else alive) * amount * period / 12 * self.discount(month + 1)

    def price_of_annuity(self, row, terms):
        q, period = makeham({**terms["mortality"], "best_estimate": 1}), 12 // terms.get("annuity_frequency", 1)
        alive, price, age = 1.0, 0.0, row["months_of_age"] + row["months_left"]
        for month in range(12 * 120 - age):
            alive *= monthly(-q((age + month) // 12))
            if (month + 1) % period == 0:
                price += alive * period / 12 / monthly(row["guarantee"]) ** (month + 1)
        return price

    def assurance(self, row, terms, sums):
        product, q = terms.get("product", "savings"), makeham(terms["mortality"])
        is_endowment = terms.get("death_benefit") == "sum_assured_plus_bonus"
        period, sum_assured = 12 // row["premium_frequency"], row.get("sum_assured", 0)
        paying_until = min(row.get("months_of_premiums", math.inf), row.get("months_to_boundary", math.inf))
        end = min(row["months_left"], row.get("months_to_boundary", math.inf) if product == "term" else math.inf)
        unpaid = row["premium"] * period / 12 * sum(
            month >= paying_until and (row["months_in_force"] + month) % period == 0
            and not (month == 0 and terms.get("premium_received"))
            for month in range(min(row["months_left"], row.get("months_of_premiums", math.inf))))
        if product != "term":  # Past its boundary it is paid up, and promises that much less.
            sum_assured -= unpaid
        count = row["policies"]
        value = guaranteed = row.get("cash_value", 0)
        for month in range(end):
            opening, closing = self.discount(month), self.discount(month + 1)
            premium = row["premium"] * period / 12 * ((row["months_in_force"] + month) % period == 0)
            if month >= paying_until or (month == 0 and terms.get("premium_received")):
                premium = 0
            sums["premiums"] += count * premium * opening
            if product != "term":
                value += premium * (1 - terms["charge"])
                guaranteed += premium * (1 - terms["charge"])
            shares = (premium * (terms.get("renewal_commission", 0) + terms.get("premium_expense", 0))
                      + value * terms.get("reserve_expense", 0) / 12)
            sums["expenses"] += count * (self.expense(row, terms, month) + shares) * opening
            value *= self.growth(row, terms, month)
            guaranteed *= monthly(row.get("guarantee", 0))
            on_death = max(sum_assured, guaranteed) + value - guaranteed if is_endowment else max(sum_assured, value)
            deaths = count * (1 - monthly(-q((row["months_of_age"] + month) // 12)))
            lapses = (count - deaths) * (1 - monthly(-terms["lapse"]["rate"]))
            count -= deaths + lapses
            sums["benefits"] += (deaths * on_death + lapses * value * (1 - terms["surrender_penalty"])) * closing
        if product == "term":
            return
        take_up = terms.get("annuity_option", {}).get("take_up", 0)
        least = row.get("maturity_guarantee", 0) - unpaid
        top_up = max(sum_assured - guaranteed if is_endowment else least - value, 0)
        sums["benefits"] += count * ((1 - take_up) * value + top_up) * self.discount(end)
        if take_up > 0:
            into = {**self.terms, **self.segments[terms["annuity_option"]["into"]]}
            self.annuity(row, into, end, take_up * count, value / self.price_of_annuity(row, into), sums)
