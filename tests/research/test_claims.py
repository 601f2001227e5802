import json
import re
from dataclasses import replace

import pytest

import verification
from tests.support import ROOT
from verification.claims import catalogue
from verification.claims.catalogue import CLAIMS
from verification.claims.claim import Claim, Scope, at_most
from verification.claims.verdicts import judge
from verification.conjectures.conjecture import Trial
from verification.formats.node_link import from_document

NUMBERED = {
    "theorem": "2.1 2.2 3.1 3.2 4.1 4.2 4.3 4.4 5.1 6.1 6.2",
    "lemma": "3.1 3.2 3.3 3.4 3.5 3.6 3.7 4.1 4.2 4.3 4.4 4.5 4.6 5.1 5.2 5.3 5.4 6.1 6.2 6.3 6.4 6.5",
    "statement": "2.1 6.1 6.2",
}


def test_every_numbered_statement_is_a_claim():
    assert {f"{kind}-{number}" for kind, numbers in NUMBERED.items() for number in numbers.split()} <= set(CLAIMS)


@pytest.mark.parametrize("name", CLAIMS)
def test_the_verdict_is_as_recorded(name):
    (verdict,) = verification.judge_claims(name)
    assert verdict.as_recorded, verdict
    document, claim = json.loads(json.dumps(verdict.document())), CLAIMS[name]
    if claim.repair:
        trial = Trial(claim.scope.problem, from_document(document["counterexample"]), claim.scope.options)
        assert claim.printed.conjecture(claim.scope).failure(trial)
    else:
        assert document.get("met") or document["measured"]


@pytest.mark.parametrize("name", [name for name, claim in CLAIMS.items() if claim.repair])
def test_a_refutation_does_not_depend_on_the_seed(name):
    assert verification.judge_claims(name, count=3, seed=5000)[0].as_recorded


def test_the_errata_page_lists_exactly_the_refuted_claims():
    page = (ROOT / "docs" / "errata.md").read_text().partition("\n## Gaps")[0]
    listed = set(re.findall(r"`((?:theorem|lemma|algorithm|section)-[\w.-]+)`", page))
    assert listed == {name for name, claim in CLAIMS.items() if claim.repair}


def test_a_hypothesis_that_nothing_meets_is_no_pass():
    verdict = judge(Claim("vacuous", Scope("min-t-cut"), at_most("Nothing.", lambda trial: [])), 5)
    assert (verdict.name, verdict.as_recorded) == ("untested", False)


def test_the_command_fails_on_a_surprise(parapack, monkeypatch):
    status, out, _ = parapack("claims", "Lemma 3.1", "lemma-3.6", "--json")
    assert (status, [claim["verdict"] for claim in json.loads(out)["claims"]]) == (
        0,
        ["refuted as printed", "asymptotic"],
    )
    lemma = CLAIMS["lemma-3.1"]
    for wrong in (
        replace(lemma, repair=None),
        replace(lemma, repair=lemma.printed),
        replace(lemma, printed=lemma.repair),
    ):
        monkeypatch.setitem(catalogue.CLAIMS, "lemma-3.1", wrong)
        status, out, _ = parapack("claims", "lemma-3.1", "--count", 9)
        assert status == 1 and "NOT AS RECORDED" in out
    assert parapack("claims", "lemma-9.9")[0] == 2
