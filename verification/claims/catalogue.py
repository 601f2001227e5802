"""All claims, in the order of the thesis."""

from __future__ import annotations

from collections.abc import Sequence

from reference.records.errors import InputError
from verification.claims import balanced_flow, matchings, preliminaries, relations, submodular_flow, t_joins
from verification.claims.claim import Claim
from verification.claims.verdicts import Verdict, judge

_CHAPTERS = preliminaries, balanced_flow, submodular_flow, t_joins, matchings, relations
CLAIMS: dict[str, Claim] = {claim.id: claim for chapter in _CHAPTERS for claim in chapter.CLAIMS}


def find_claims(ids: Sequence[str]) -> list[Claim]:
    """All claims, if no id is given. "Lemma 3.1" is as good as "lemma-3.1"."""
    wanted = ["-".join(name.lower().split()) for name in ids]
    for name in wanted:
        if name not in CLAIMS:
            raise InputError(f"unknown claim {name!r}; 'parapack claims --list' shows them all")
    return [CLAIMS[name] for name in wanted or CLAIMS]


def judge_claims(*ids: str, count: int = 150, seed: int = 0) -> list[Verdict]:
    """The verdicts of ``parapack claims``. Each has ``name``, ``as_recorded`` and ``document()``."""
    return [judge(claim, count, seed) for claim in find_claims(ids)]
