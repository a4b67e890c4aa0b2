#!/usr/bin/python3
"""The studies' insurer of docs/studies/insurer.md in vectorised NumPy.

It is the yardstick for results and for speed. Needs python3-numpy, python3-scipy and python3-yaml.

    reference.py sharp-rise --paths 2000 --set lapse.model=constant --out DIR

Arrays keep the path on their last axis. It does not check its input, and of the lapse laws only `constant` has
defaults.
"""
import argparse
import csv
from pathlib import Path

import numpy as np
import yaml
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import expit, ndtr

CONFIGS = Path(__file__).resolve().parents[2] / "configs"
FILE_KEYS = {"opening_curve", "correlation", "history", "scenario_file", "file"}
BLOCK = 500  # paths at a time, so that the working set stays in cache

SHOCK_AT = [*range(1, 21), 90]
SHOCK_UP = np.array([70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26, 20]) / 100
SHOCK_DOWN = np.array([75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29, 20]) / 100
SPREAD_BANDS = {  # percent at the start of the duration bands 0-5, 5-10, 10-15, 15-20, 20+, and per year within them
    "AAA": ([0, 4.5, 7, 9.5, 12], [0.9, 0.5, 0.5, 0.5, 0.5]),
    "AA": ([0, 5.5, 8.5, 11, 13.5], [1.1, 0.6, 0.5, 0.5, 0.5]),
    "A": ([0, 7, 10.5, 13, 15.5], [1.4, 0.7, 0.5, 0.5, 0.5]),
    "BBB": ([0, 12.5, 20, 25, 30], [2.5, 1.5, 1, 1, 0.5]),
    "BB": ([0, 22.5, 35, 44, 46.6], [4.5, 2.5, 1.8, 0.5, 0.5]),
    "B": ([0, 37.5, 58.5, 61, 63.5], [7.5, 4.2, 0.5, 0.5, 0.5]),
    "unrated": ([0, 15, 23.5, 29.5, 35.5], [3, 1.7, 1.2, 1.2, 0.5]),
}


# ---- configuration


def numbers(node, folder, key=None):
    if isinstance(node, dict):
        return {k: numbers(v, folder, k) for k, v in node.items()}
    if isinstance(node, list):
        return [numbers(v, folder) for v in node]
    if not isinstance(node, str):
        return node
    if key in FILE_KEYS:
        return str(folder / node)
    try:
        return (
            float(node[:-1]) / 100
            if node.endswith("%")
            else float(node[:-2]) / 1e4
            if node.endswith("bp")
            else float(node)
        )
    except ValueError:
        return node


def merge(base, over):
    if not (isinstance(base, dict) and isinstance(over, dict)):
        return over
    if over.get("model", base.get("model")) != base.get("model"):
        return over
    merged = {**base, **{k: merge(base.get(k), v) for k, v in over.items()}}
    return {k: v for k, v in merged.items() if v is not None}


def load(name, folder=Path(".")):
    path = folder / name if name.endswith(".yaml") else CONFIGS / f"{name}.yaml"
    config = numbers(yaml.safe_load(path.read_text()), path.parent)
    return merge(load(config.pop("extends"), path.parent), config) if "extends" in config else config


def override(config, setting):
    key, text = setting.split("=", 1)
    node = yaml.safe_load(text)
    for part in reversed(key.split(".")):
        node = {part: node}
    return merge(config, numbers(node, Path(".")))


def columns(path):
    rows = list(csv.DictReader(open(path)))
    return {k: np.array([float(r[k]) for r in rows]) for k in rows[0]}


# ---- market


class Market:
    """Yields, for each year: spot rates [maturity, path], spreads and index returns by name."""

    def __init__(self, config, years, longest):
        self.config, self.years = config, years
        self.tau = np.arange(1.0, longest + 1)[:, None]
        rates, scale = config["rates"], config.get("volatility_scale", 1)
        self.spreads, self.indices = config["spreads"], config["indices"]
        factors = {"rate": rates, **self.spreads, **self.indices}
        self.vol = scale * np.array([f["volatility"] for f in factors.values()])
        self.speed = np.array([f.get("speed", 0.0) for f in factors.values()])
        table = {r["factor"]: r for r in csv.DictReader(open(config["correlation"]))}
        rho = np.array([[float(table[i][j]) for j in factors] for i in factors])
        both = self.speed[:, None] + self.speed
        decay = np.where(both > 0, -np.expm1(-both) / np.where(both > 0, both, 1), 1)
        self.loading = self.vol[:, None] * np.linalg.cholesky(rho * decay)
        self.log_price = np.array([self.mean_log_price(rates, t) for t in range(years + 1)])
        self.opening = np.expm1(-self.log_price[0] / self.tau)
        if "opening_curve" in config:
            self.opening = columns(config["opening_curve"])["spot_rate"][:longest, None]

    def b(self, tau):
        return -np.expm1(-self.speed[0] * tau) / self.speed[0]

    def mean_log_price(self, rates, t):
        a, sigma, level = self.speed[0], self.vol[0], rates["mean_level"]

        def theta(u):
            if not isinstance(level, dict):
                return level
            return level["after"] + (level["before"] - level["after"]) * expit(
                -level["steepness"] * (u - level["midpoint"])
            )

        def integral(f, start, end):
            return sum(quad(f, u, u + 1, epsabs=1e-13)[0] for u in range(start, end))

        # With these two yearly pieces every integral of theta is a short sum.
        if not hasattr(self, "pieces"):
            span = range(self.years + len(self.tau))
            self.pieces = (
                np.array([integral(theta, k, k + 1) for k in span]),
                np.array([integral(lambda u: theta(u) * np.exp(-a * (k + 1 - u)), k, k + 1) for k in span]),
            )
        plain, damped = self.pieces

        def carried(start, end):
            return damped[start:end] @ np.exp(-a * np.arange(end - start - 1, -1, -1))

        mean = rates["short_rate"] * np.exp(-a * t) + a * carried(0, t)
        drift = np.array([[plain[t:t + m].sum() - carried(t, t + m)] for m in range(1, len(self.tau) + 1)])
        b, premium = self.b(self.tau), -rates.get("market_price_of_risk", 0) * rates["volatility"] / a
        return (sigma**2 / (2 * a * a) - premium) * (self.tau - b) - sigma**2 / (4 * a) * b * b - drift - b * mean

    def opening_spreads(self):
        return {k: np.array([max(0.0, f["mean"])]) for k, f in self.spreads.items()}

    def simulate(self, rng, paths):
        x, spreads, count = 0.0, self.opening_spreads(), len(self.spreads)
        for t in range(1, self.years + 1):
            shock = self.loading @ rng.standard_normal((len(self.vol), paths))
            x = x * np.exp(-self.speed[0]) + shock[0]
            spreads = {
                k: np.maximum(0, f["mean"] + (spreads[k] - f["mean"]) * np.exp(-f["speed"]) + shock[1 + i])
                for i, (k, f) in enumerate(self.spreads.items())
            }
            returns = {
                k: np.expm1(f["drift"] - self.vol[i] ** 2 / 2 + shock[i])
                for i, (k, f) in enumerate(self.indices.items(), 1 + count)
            }
            yield np.expm1((self.b(self.tau) * x - self.log_price[t]) / self.tau), spreads, returns


def maturities(spot):
    return np.arange(1.0, len(spot) + 1)[:, None]


def extrapolate(spot, rule):
    if rule["model"] == "none" or len(spot) <= rule["last_liquid_point"]:
        return spot
    last, tau = int(rule["last_liquid_point"]), maturities(spot)
    share = np.minimum(1, (tau[last:] - last) / (rule["ultimate_maturity"] - last))
    line = spot[last - 1] + (rule["ultimate_rate"] - spot[last - 1]) * share
    return np.concatenate([spot[:last], np.maximum(spot[last:], line)])


def discount_factors(spot):
    """[base, up, down] x maturity x path."""
    tau = maturities(spot)
    up = spot + np.maximum(0.01, np.abs(spot) * np.interp(tau, SHOCK_AT, SHOCK_UP))
    down = np.where(spot > 0, spot * (1 - np.interp(tau, SHOCK_AT, SHOCK_DOWN)), spot)
    return np.exp(-tau * np.log1p(np.stack([spot, up, down])))


# ---- assets


def impaired(book, market, cost, threshold):
    return np.where(market < threshold * book, market, np.where(market > book, np.minimum(market, cost), book))


class BondClass:
    """One lot for each remaining term 1..term; price and book are per unit of face."""

    def __init__(self, config, weight, yields, ladder_shape, threshold, spot, spreads):
        self.config, self.weight, self.term, self.threshold = config, weight, int(config["term"]), threshold
        self.coupon = (yields[-self.term:] + config["coupon_margin"])[:, None]
        self.price_lots(spot, discount_factors(spot), spreads, issue=False)
        tau, duration = maturities(self.coupon), self.durations()

        def shares(tilt):
            w = tau**ladder_shape * np.exp(tilt * tau)
            return w / w.sum()

        tilt = brentq(lambda k: (shares(k) * duration).sum() - config["duration"], -10, 10, xtol=1e-14)
        self.face = weight * shares(tilt) / self.price[0]
        self.book = impaired(1.0, self.price[0], 1.0, threshold)

    def price_lots(self, spot, discount, spreads, issue):
        spread = spreads[self.config["spread"]] if "spread" in self.config else 0.0
        self.spot = spot[:self.term]
        self.z = discount[:, : self.term] * np.exp(-maturities(self.spot) * np.log1p(spread))
        annuity = np.cumsum(self.z, 1)
        if issue:
            self.coupon = shift(self.coupon, (1 - self.z[0, -1]) / annuity[0, -1])
        self.price = self.coupon * annuity + self.z

    def durations(self):
        timed = self.z[0] * maturities(self.spot) / (1 + self.spot)
        return (self.coupon * np.cumsum(timed, 0) + timed) / self.price[0]

    def roll(self, spot, discount, spreads, _):
        """Returns income, redemptions, impairments and write-ups."""
        income, redeemed = (self.face * self.coupon).sum(0), self.face[0]
        pulled_to_par = redeemed * (1 - self.book[0])
        self.face, before = shift(self.face, np.zeros(spot.shape[1])), shift(self.book, np.ones(spot.shape[1]))
        self.price_lots(spot, discount, spreads, issue=True)
        self.book = impaired(before, self.price[0], 1.0, self.threshold)
        change = self.face * (self.book - before)
        return income, redeemed, np.maximum(-change, 0).sum(0), np.maximum(change, 0).sum(0) + pulled_to_par

    def exposures(self):
        """Held and per unit bought: value, gain if rates rise or fall, spread, equity and property charge."""
        lot = np.zeros((6, *self.price[0].shape))
        lot[0], lot[1:3] = self.price[0], self.price[1:] - self.price[0]
        if self.config["rating"] != "exempt":
            start, slope = np.array(SPREAD_BANDS[self.config["rating"]]) / 100
            duration = np.maximum(1, self.durations())
            band = np.minimum(np.ceil(duration / 5).astype(int) - 1, 4)
            lot[3] = self.price[0] * np.minimum(1, start[band] + slope[band] * (duration - 5 * band))
        return (self.face * lot).sum(1), lot[:, -1]

    def trade(self, keep, buy):
        gain = (1 - keep) * (self.face * (self.price[0] - self.book)).sum(0)
        self.face = self.face * keep
        self.face[-1] += buy
        return gain

    def book_value(self):
        return (self.face * self.book).sum(0)

    def scale(self, factor):
        self.face = self.face * factor


class IndexHolding:
    def __init__(self, name, weight, is_stock, payout, threshold):
        self.name, self.weight, self.payout, self.threshold = name, weight, payout, threshold
        self.market = self.book = self.cost = np.array([weight])
        self.unit = np.array([1, 0, 0, 0, 0.39 * is_stock, 0.25 * (not is_stock)])[:, None]

    def roll(self, _spot, _discount, _spreads, returns):
        income = self.payout * np.maximum(returns[self.name], 0) * self.market
        self.market = self.market * (1 + returns[self.name]) - income
        before, self.book = self.book, impaired(self.book, self.market, self.cost, self.threshold)
        return income, 0 * income, np.maximum(before - self.book, 0), np.maximum(self.book - before, 0)

    def exposures(self):
        return self.unit * self.market, self.unit + 0 * self.market

    def trade(self, keep, buy):
        gain = (1 - keep) * (self.market - self.book)
        self.market, self.book, self.cost = (v * keep + buy for v in (self.market, self.book, self.cost))
        return gain

    def book_value(self):
        return self.book

    def scale(self, factor):
        self.market, self.book, self.cost = (v * factor for v in (self.market, self.book, self.cost))


def shift(rows, last):
    return np.concatenate([np.broadcast_to(rows[1:], (len(rows) - 1, len(last))), last[None]])


def opening_assets(config, history, spot, spreads):
    threshold, share = config["impairment"]["threshold"], config["allocation"]
    bonds = [
        BondClass(c, share[group] * c["weight"], history["yield_10y"], config["ladder_shape"], threshold, spot, spreads)
        for group, classes in config["bonds"].items()
        for c in classes.values()
    ]
    return bonds + [
        IndexHolding(name, share[kind] * w, kind == "stocks", config["payout_share"], threshold)
        for kind in ("stocks", "property")
        for name, w in config[kind].items()
    ]


# ---- liabilities


class Book:
    """Cohorts, sorted by remaining term. `value` is the cash value of one policy."""

    FIELDS = ("count", "value", "guarantee", "credited", "lapse")

    def __init__(self, config, history):
        term, past = int(config["term"]), history["participation_rate"]
        if "file" in config:
            table = columns(config["file"])
            order = np.argsort(table["remaining_term"], kind="stable")
            count, value, guarantee, age, remaining, premium = (
                table[k][order]
                for k in ("policies", "cash_value", "guarantee", "years_in_force", "remaining_term", "premium")
            )
        else:
            age, remaining = np.arange(term - 1, -1, -1), np.arange(1, term + 1)
            guarantee, premium = history["guarantee"][-term:], np.full(term, float(config["premium"]))
            count, value = config["past_per_year"] * (1 - config["past_lapse_rate"]) ** age, premium.copy()
            for i in range(term):
                for rate in past[len(past) - age[i]:]:
                    value[i] = value[i] * (1 + max(guarantee[i], rate)) + premium[i]
        self.age, self.remaining, self.premium = age[:, None], remaining.astype(int), premium[:, None]
        self.count, self.value, self.guarantee = count[:, None], value[:, None], guarantee[:, None]
        self.credited = np.maximum(self.guarantee, past[-1])
        self.lapse = np.full_like(self.value, config["past_lapse_rate"])

    def reserves(self):
        return self.count * self.value

    def renew(self, config, guarantee, participation, lapse):
        """Ages the book, drops what matured, collects premiums and adds the new cohort."""
        live, term, one = self.remaining > 1, int(config["term"]), np.ones_like(participation)
        at = np.searchsorted(self.remaining[live] - 1, term, side="right")
        self.value = self.value + self.premium
        new = (
            config["new_per_year"] * one,
            config["premium"] * one,
            guarantee,
            np.maximum(guarantee, participation),
            lapse * one,
        )
        for field, row in zip(self.FIELDS, new):
            setattr(self, field, np.insert((getattr(self, field) * one)[live], at, row, 0))
        self.age = np.insert(self.age[live] + 1, at, 0, 0)
        self.premium = np.insert(self.premium[live], at, config["premium"], 0)
        self.remaining = np.insert(self.remaining[live] - 1, at, term)


def lapse_rates(law, book, curve, payout):
    rate10, age, kind = curve[9], book.age, law["model"]

    def by_age(base):
        return np.atleast_1d(base)[np.minimum(age, np.size(base) - 1).astype(int)]

    gap = rate10 - book.credited
    if kind == "constant":
        rate = by_age(law.get("rate", 0.0286))
    elif kind == "probit":
        held = book.remaining[:, None] * (np.log1p(book.credited) - np.log1p(curve[book.remaining - 1])) - np.log(
            payout
        )
        rate = ndtr(-(law["intercept"] + law["value_weight"] * held + law["age_weight"] * np.log(2 + age)))
    elif kind == "double_exponential":
        pull = law["guarantee_weight"] * 100 * (book.guarantee - rate10) + law["age_weight"] * age
        rate = law["minimum"] + np.exp(law["mean"] + law["deviation"] ** 2 / 2 - np.exp(pull))
    elif kind == "gdv":
        rate = by_age(law["base"]) * (1 + law["factor"] * np.maximum(gap - law["threshold"], 0))
    elif kind == "acpr":
        rate = by_age(law["base"]) + np.interp(
            -gap, [law[k] for k in ("alpha", "beta", "gamma", "delta")], [law["maximum"], 0, 0, law["minimum"]]
        )
    elif kind == "piecewise_linear":
        rate = by_age(law["base"]) * np.interp(gap, *zip(*law["points"]))
    elif kind == "logistic":
        rate = expit(
            law["intercept"]
            + law["gap_weight"] * gap
            + law["age_weight"] * age
            + law["guarantee_weight"] * book.guarantee
        )
    return np.clip(rate + 0 * gap, 0, 1)


def forecast(kind, past, longest):
    mean = past.mean(0)
    if kind != "log_trend":
        return np.broadcast_to(mean if kind == "average" else mean - np.inf, (longest, len(mean)))
    x = np.log(np.arange(1.0, 11))
    slope = (x - x.mean()) @ past / ((x - x.mean()) ** 2).sum()
    return mean + slope * (np.log(10 + np.arange(1.0, longest + 1)) - x.mean())[:, None]


def value_book(book, curve, past, config, payout):
    """Returns the best estimate, its rise if rates rise and if they fall, and the lapse charge."""
    lapse, longest = book.lapse, book.remaining[-1]
    if config["lapse_assumption"] == "portfolio":
        lapse = ratio((lapse * book.count).sum(0), book.count.sum(0), 0) + 0 * lapse
    lapse = np.stack([lapse, lapse, lapse, np.minimum(1, 1.5 * lapse), np.maximum(0.5 * lapse, lapse - 0.2)])
    discount = discount_factors(curve)[[0, 1, 2, 0, 0]]
    discount = np.concatenate([np.ones_like(discount[:, :1]), discount], 1)
    leave, stay, growth = payout * lapse, 1 - lapse, 1 + forecast(config["forecast"], past, longest)
    unit, floor = discount[:, book.remaining], 1 + book.guarantee
    for i in range(longest, 0, -1):
        on = slice(np.searchsorted(book.remaining, i), None)
        unit[:, on] *= stay[:, on]
        unit[:, on] *= np.maximum(floor[on], growth[i - 1])
        unit[:, on] += leave[:, on] * discount[:, i - 1, None]
    reserves = book.reserves()
    total = (reserves * unit[:3]).sum(1)
    strain = np.maximum([unit[3] - unit[0], unit[4] - unit[0], 0.4 * (payout - unit[0])], 0)
    return total[0], total[1] - total[0], total[2] - total[0], (reserves * strain).sum(1).max(0)


# ---- solvency


def capital(exposure, liabilities):
    _, gain_up, gain_down, spread, equity, estate = exposure
    _, rise_up, rise_down, lapse = liabilities
    up, down = rise_up - gain_up, rise_down - gain_down
    interest, link = np.maximum(0, np.maximum(up, down)), np.where(down > up, 0.5, 0)
    market = np.sqrt(
        interest**2
        + spread**2
        + equity**2
        + estate**2
        + 2 * link * interest * (spread + equity + estate)
        + 1.5 * equity * (estate + spread)
        + estate * spread
    )
    return dict(
        scr=np.sqrt(market**2 + lapse**2 + 0.5 * market * lapse),
        scr_market=market,
        scr_interest=interest,
        scr_equity=equity,
        scr_property=estate,
        scr_spread=spread,
        scr_lapse=lapse,
    )


def ratio(top, bottom, otherwise=np.nan):
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), otherwise)


# ---- projection


def project(config, history, market, years, rows):
    """Runs one block of paths and hands each year's metrics to rows(year, metrics)."""
    policies, crediting, valuation = config["policies"], config["crediting"], config["valuation"]
    payout, margin, rule = 1 - policies["surrender_penalty"], 1 + valuation["risk_margin"], crediting["guarantee"]
    spot, book = market.opening, Book(policies, history)
    assets = opening_assets(config["assets"], history, spot, market.opening_spreads())
    weights = np.array([a.weight for a in assets])[:, None]
    past, yields = (
        np.maximum(history["participation_rate"][-10:, None], 0),
        history["yield_10y"][-int(rule["window"]):, None],
    )
    curve = extrapolate(spot, valuation["extrapolation"])
    liabilities = value_book(book, curve, past, valuation, payout)
    exposure = sum(a.exposures()[0] for a in assets)
    opening_reserves = (margin * liabilities[0]).item()
    size = brentq(
        lambda k: k * exposure[0, 0]
        - opening_reserves
        - config["solvency"]["opening_ratio"] * capital(k * exposure, liabilities)["scr"].item(),
        opening_reserves / 2,
        5 * opening_reserves,
        rtol=1e-14,
    )
    for a in assets:
        a.scale(size)
    exposure = size * exposure
    opening_value = exposure[0, 0]
    loan = gains = need = fire_cost = breach = np.zeros(1)

    def close(year, flows):
        nonlocal breach
        market_value, book_value = exposure[0] - loan, sum(a.book_value() for a in assets) - loan
        reserves, owed, scr = book.reserves().sum(0), margin * liabilities[0], capital(exposure, liabilities)
        breach = np.maximum(breach, market_value - owed < (1 - 1e-6) * scr["scr"])
        rows(
            year,
            dict(
                rate_10y=spot[9],
                policies=book.count.sum(0),
                average_guarantee=ratio((book.reserves() * book.guarantee).sum(0), reserves),
                **flows,
                assets_market=market_value,
                assets_book=book_value,
                liabilities_market=owed,
                liabilities_book=reserves,
                own_funds=market_value - owed,
                equity_ratio_market=np.maximum(-1, ratio(market_value - owed, market_value, -1)),
                equity_ratio_book=np.maximum(-1, ratio(book_value - reserves, book_value, -1)),
                **scr,
                solvency_ratio=ratio(market_value - owed, scr["scr"]),
                breach=breach,
            ),
        )
        return book_value, book_value - reserves

    book_value, book_equity = close(0, {})
    for year, (next_spot, spreads, returns) in enumerate(years, 1):
        one = np.ones(next_spot.shape[1])
        book.lapse = lapse_rates(config["lapse"], book, curve, payout) * one
        opening, lapse_rate = book.reserves().sum(0), ratio((book.lapse * book.count).sum(0), book.count.sum(0))
        surrenders = payout * (book.lapse * book.reserves()).sum(0)
        young = book.count * (book.age == book.age.min()) * one
        youngest = ratio((young * book.lapse).sum(0), young.sum(0), 0)
        book.count = book.count * (1 - book.lapse)

        owed_to_bank, spot = loan * (1 + spot[0]), next_spot
        curve, discount = extrapolate(spot, valuation["extrapolation"]), discount_factors(spot)
        income, redemptions, impairments, write_ups = sum(
            np.array([v * one for v in a.roll(spot, discount, spreads, returns)]) for a in assets
        )

        shared = (
            income
            - impairments
            + write_ups * crediting["include_write_ups"]
            + gains * crediting["include_realised_gains"]
        )
        participation = ratio(crediting["participation"] * shared, opening * one, 0)
        book.credited = np.maximum(book.guarantee, participation)
        credited = ratio((book.reserves() * book.credited).sum(0), book.reserves().sum(0))
        book.value = book.value * (1 + book.credited)
        maturities_paid = book.reserves()[book.remaining == 1].sum(0)

        yields, past, anchor = (
            shift(yields, spot[9]),
            shift(past, np.maximum(participation, 0)),
            history["guarantee"][-1],
        )
        guarantee = np.maximum(
            rule["minimum"],
            anchor
            + rule["step"] * np.floor((rule["share_of_average"] * yields.mean(0) - anchor) / rule["step"] + 1e-9),
        )
        book.renew(policies, guarantee, participation, youngest)
        premiums = (book.count * book.premium).sum(0)
        free_cash = premiums + income + redemptions - maturities_paid - surrenders

        liabilities = value_book(book, curve, past, valuation, payout)
        held, bought = (np.stack(e, 1) for e in zip(*(a.exposures() for a in assets)))
        wealth = held[0].sum(0) + free_cash - owed_to_bank

        def rebalanced(dividend):
            target = weights * np.maximum(wealth - dividend, 0)
            keep, buy = np.minimum(1, ratio(target, held[0], 1)), np.maximum(target - held[0], 0)
            return keep, buy, (held * keep + bought * buy).sum(1)

        most = np.maximum(free_cash, 0)
        if config["dividends"]["limit_to_book_profit"]:
            profit = (
                sum(a.book_value() for a in assets) + free_cash - owed_to_bank - book.reserves().sum(0) - book_equity
            )
            most = np.minimum(most, np.maximum(profit, 0))
        dividend, low, high, tolerance = most, 0 * most, most, 1e-12 * opening_value
        for step in range(100):  # a fixed point, or bisection where the SCR jumps
            keep, buy, exposure = rebalanced(dividend)
            room = (
                wealth
                - margin * liabilities[0]
                - config["dividends"]["target_ratio"] * capital(exposure, liabilities)["scr"]
            )
            wanted = np.clip(room, 0, most)
            settled = (np.abs(wanted - dividend) <= tolerance) | ((high - low <= tolerance) & (dividend == low))
            if settled.all():
                break
            low = np.where(wanted > dividend, np.maximum(low, dividend), low)
            high = np.where(wanted < dividend, np.minimum(high, dividend), high)
            bisected = np.where(high - low > tolerance, (low + high) / 2, low)
            dividend = np.where(settled, dividend, wanted if step < 20 else bisected)
        gains = sum(a.trade(k, b) for a, k, b in zip(assets, keep, buy))
        loan = np.maximum(-wealth, 0)

        shortfall, impact = np.maximum(-free_cash, 0), config["fire_sales"]["price_impact_per_billion"] / 1e9
        sector = np.minimum(
            shortfall * config["fire_sales"]["sector_reserves"] / opening_reserves,
            1 / (4 * impact) if impact else np.inf,
        )
        sold = 2 * sector / (1 + np.sqrt(np.maximum(0, 1 - 4 * impact * sector)))
        need, fire_cost = need + shortfall, fire_cost + (sold - sector) / (1 + market.opening[year - 1]) ** year
        book_value, book_equity = close(
            year,
            dict(
                lapse_rate=lapse_rate,
                participation_rate=participation,
                crediting_rate=credited,
                new_guarantee=guarantee,
                premiums=premiums,
                maturities=maturities_paid,
                surrenders=surrenders,
                investment_income=income,
                redemptions=redemptions,
                impairments=impairments,
                return_on_assets=ratio(income - impairments, book_value * one),
                free_cash_flow=free_cash,
                dividends=dividend,
                liquidity_need=need / opening_value,
                fire_sale_cost=fire_cost,
            ),
        )


def run(config, scenario_rows=None):
    """Returns {(metric, year): values by path}."""
    simulation, history = config["simulation"], columns(config["history"])
    paths, horizon = int(simulation["paths"]), int(simulation["years"])
    terms = [c["term"] for group in config["assets"]["bonds"].values() for c in group.values()]
    longest = int(
        max(10, horizon, config["policies"]["term"], Book(config["policies"], history).remaining.max(), *terms)
    )
    market, rng, results = (
        Market(config["market"], horizon, longest),
        np.random.default_rng(int(simulation["seed"])),
        {},
    )
    for first in range(0, paths, BLOCK):
        count = min(BLOCK, paths - first)
        years = list(market.simulate(rng, count))

        def rows(year, metrics):
            for name, values in metrics.items():
                results.setdefault((name, year), np.empty(paths))[first:first + count] = values

        project(config, history, market, years, rows)
        if scenario_rows is not None:
            if not scenario_rows:
                scenario_rows.append(
                    [
                        "path",
                        "year",
                        *(f"spot_{m}" for m in range(1, longest + 1)),
                        *(f"spread_{k}" for k in market.spreads),
                        *(f"return_{k}" for k in market.indices),
                    ]
                )
            scenario_rows += [
                [first + p + 1, t, *spot[:, p], *(v[p] for v in spreads.values()), *(v[p] for v in returns.values())]
                for p in range(count)
                for t, (spot, spreads, returns) in enumerate(years, 1)
            ]
    return results


def summary_rows(results, percentiles):
    yield ["metric", "year", "count", "mean", "std_error", *(f"p{p:g}" for p in percentiles)]
    for (name, year), values in sorted(results.items()):
        values = values[~np.isnan(values)]
        error = values.std(ddof=1) / np.sqrt(len(values)) if len(values) > 1 else 0.0
        figures = [values.mean(), error, *np.percentile(values, percentiles)] if len(values) else []
        yield [name, year, len(values), *([f"{v:.12g}" for v in figures] or [""] * (2 + len(percentiles)))]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("config")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    for key in ("paths", "years", "seed"):
        parser.add_argument(f"--{key}", type=int)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--write-scenarios", action="store_true", help="also write OUT/scenarios.csv")
    args = parser.parse_args()
    config = load(args.config)
    for setting in args.set + [
        f"simulation.{k}={getattr(args, k)}" for k in ("paths", "years", "seed") if getattr(args, k) is not None
    ]:
        config = override(config, setting)
    scenarios = [] if args.write_scenarios else None
    results = run(config, scenarios)
    args.out.mkdir(parents=True, exist_ok=True)
    for name, rows in (
        ("summary.csv", summary_rows(results, config["output"]["percentiles"])),
        ("scenarios.csv", scenarios),
    ):
        if rows is not None:
            with open(args.out / name, "w") as file:
                csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
