"""The claims command."""

from __future__ import annotations

import click

from verification.cli import inputs
from verification.cli.inputs import FAILED, PASSED, examples


@click.command(epilog=examples("claims", "claims lemma-3.1 algorithm-9-line-6 --json"))
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option("--json", "as_json", is_flag=True, help="Write the verdicts with their counterexamples as JSON.")
@click.option("--count", type=click.IntRange(1), default=150, show_default=True, help="Instances for each claim.")
@inputs.seed_option
@click.option("--list", "only_list", is_flag=True, help="List the claims without testing them.")
def claims(ids: tuple[str, ...], as_json: bool, count: int, seed: int, only_list: bool) -> int:
    """Test the thesis's statements. Exit status 0 means that each verdict is as recorded."""
    from verification.claims.catalogue import find_claims
    from verification.claims.verdicts import judge
    from verification.formats.exact_json import dump_json

    chosen, verdicts = find_claims(ids), []
    for claim in chosen:
        if only_list:
            click.echo(f"{claim.id}: {claim.wording}")
            continue
        verdicts.append(judge(claim, count, seed))
        if not as_json:
            click.echo(verdicts[-1])
    surprises = [verdict.claim.id for verdict in verdicts if not verdict.as_recorded]
    if as_json:
        click.echo(dump_json({"claims": [verdict.document() for verdict in verdicts]}), nl=False)
    elif verdicts:
        ending = f"not as recorded: {', '.join(surprises)}" if surprises else "all as recorded"
        click.echo(f"{len(verdicts)} claims, {ending}")
    return FAILED if surprises else PASSED
