"""Random pieces of a chain's links, as deviations from their targets."""

import math

import numpy as np

from spcaccept.chains.analysis import method_for
from spcaccept.chains.chain import Chain, Dimension
from spcaccept.chains.models import Spread, spread_of, within_lot
from spcaccept.chains.options import ChainOptions
from spcaccept.spec.domain import Floats


class Pieces:
    """`weights` takes a row of deviations per link to a row per requirement."""

    def __init__(self, chain: Chain, options: ChainOptions) -> None:
        self.chain, self.links = chain, chain.used()
        self.spreads = [spread_of(one, method_for(chain, one, options), options.q) for one in self.links]
        alphas = np.array(
            [[float(r.terms.get(one.name, 0)) for one in self.links] for r in chain.requirements.values()]
        )
        # Specifications of one piece all err towards the same limit of the result.
        self.signs = np.array([np.sign(column[column != 0][0]) for column in alphas.T])
        grouped = np.array([bool(one.same_part) for one in self.links])
        self.weights = np.where(grouped, np.abs(alphas) * self.signs, alphas)
        self.alphas = alphas

    def draw(self, random: np.random.Generator, out: Floats) -> None:
        count = out.shape[1]
        chances: dict[str, Floats] = {}
        settings: dict[str, Floats] = {}
        for row, one, spread, sign in zip(out, self.links, self.spreads, self.signs, strict=True):
            if one.same_part:
                if one.same_part not in chances:
                    chances[one.same_part] = random.random((2, count))
                row[:] = sign * _at(chances[one.same_part], spread)
            elif one.same_lot:
                own, setting = self._split(one, spread)
                if one.same_lot not in settings:
                    settings[one.same_lot] = _draw(random, np.empty(count), setting)
                row[:] = settings[one.same_lot] + own * random.standard_normal(count)
            else:
                _draw(random, row, spread)

    def _split(self, dimension: Dimension, spread: Spread) -> tuple[float, Spread]:
        """For identical parts: the sigma of a piece about its lot, and the spread of that lot's setting."""
        if spread.model in ("semi-quadratic", "six-plus-two"):
            offset, own = _two_parts(spread)
            return own, Spread("uniform", offset, offset / math.sqrt(3))
        alphas = self.alphas[:, [one.same_lot == dimension.same_lot for one in self.links]]
        in_series = (np.abs(alphas.sum(axis=1)) >= np.linalg.norm(alphas, axis=1)).all()
        own = 0 if in_series else within_lot(dimension, spread)
        share = math.sqrt(1 - (own / spread.sigma) ** 2)
        return own, Spread(spread.model, share * spread.half_width, share * spread.sigma)


def _two_parts(spread: Spread) -> tuple[float, float]:
    """How far a lot's mean may be from the target, and the sigma about that mean."""
    return (spread.half_width / 4,) * 2 if spread.model == "six-plus-two" else (spread.offset, spread.sigma)


def _beta_shape(spread: Spread) -> float:
    """Of the symmetric beta distribution that fills the tolerance and has the model's sigma."""
    return max(((spread.half_width / spread.sigma) ** 2 - 1) / 2, 1e-3) if spread.sigma else 1


def _draw(random: np.random.Generator, out: Floats, spread: Spread) -> Floats:
    if spread.model == "normal":
        random.standard_normal(out=out)
        out *= spread.sigma
    elif spread.model == "uniform":
        out[:] = random.uniform(-spread.half_width, spread.half_width, len(out))
    elif spread.model == "centred":
        out[:] = (2 * random.beta(_beta_shape(spread), _beta_shape(spread), len(out)) - 1) * spread.half_width
    else:
        offset, sigma = _two_parts(spread)
        out[:] = random.uniform(-offset, offset, len(out)) + sigma * random.standard_normal(len(out))
    return out


def _at(chances: Floats, spread: Spread) -> Floats:
    """The deviations at these quantiles, of the piece and of its lot's mean."""
    from scipy import special

    piece, lot = np.maximum(chances, 1e-17)
    if spread.model in ("uniform", "centred"):
        shape = _beta_shape(spread)
        inside = piece if spread.model == "uniform" else special.betaincinv(shape, shape, piece)
        return np.asarray((2 * inside - 1) * spread.half_width)
    offset, sigma = _two_parts(spread)
    return np.asarray(sigma * special.ndtri(piece) + offset * (2 * lot - 1))
