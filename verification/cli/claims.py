"""The claims command."""

from __future__ import annotations

from typing import Any

import click

from verification.cli import inputs
from verification.cli.bounds import chosen_bounds, chosen_workers, exhaustive_flags, is_exhaustive
from verification.cli.inputs import FAILED, PASSED, examples


@click.command(
    epilog=examples(
        "claims", "claims lemma-3.1 algorithm-9-line-6 --json", "claims lemma-5.1 --exhaustive --nodes 5 --jobs 2"
    )
)
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option("--json", "as_json", is_flag=True, help="Write the verdicts with their counterexamples as JSON.")
@click.option("--count", type=click.IntRange(1), default=150, show_default=True, help="Instances for each claim.")
@inputs.seed_option
@click.option("--list", "only_list", is_flag=True, help="List the claims without testing them.")
@exhaustive_flags
def claims(ids: tuple[str, ...], as_json: bool, count: int, seed: int, only_list: bool, **flags: Any) -> int:
    """Test the thesis's statements, and ours. Exit status 0 means that each verdict is as recorded.

    With --exhaustive each claim has bounds of its own, which the flags change.
    """
    from tqdm import tqdm

    from verification.claims.catalogue import conjecture_of, find_claims
    from verification.claims.judging import judge, judge_exhaustively
    from verification.claims.verdicts import NOTE, summary
    from verification.formats.exact_json import dump_json

    exhaustive = is_exhaustive(flags, "count", "seed")
    chosen, verdicts = find_claims(ids, exhaustive), []
    if only_list:
        if as_json:
            listed = [{"id": claim.id, "statement": claim.wording, "source": claim.source} for claim in chosen]
            click.echo(dump_json({"claims": listed}), nl=False)
        for claim in () if as_json else chosen:
            click.echo(f"{claim.id}: {'(ours) ' * claim.ours}{claim.wording}")
        return PASSED
    if exhaustive:
        coming = judge_exhaustively(chosen, conjecture_of, chosen_bounds(flags), *chosen_workers(flags))
    else:
        coming = (judge(claim, count, seed) for claim in chosen)
    for verdict in coming:
        verdicts.append(verdict)
        if not as_json:
            with tqdm.external_write_mode():
                click.echo(verdict)
    if as_json:
        click.echo(dump_json({"claims": [verdict.document() for verdict in verdicts], "note": NOTE}), nl=False)
    else:
        click.echo(summary(verdicts))
    return PASSED if all(verdict.as_recorded for verdict in verdicts) else FAILED
