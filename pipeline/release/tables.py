"""Building the release schema."""

from collections.abc import Sequence

from ..engines.duck import DuckEngine
from ..models.parsing import column_comments
from ..models.table import Model, Table
from ..names import literal, table_ident
from ..project import Project
from ..warning import RunWarning
from .cells import clear_cells
from .steps import create_steps
from .templates import Templates

# The only tables that are released, each after those whose verdicts it follows.
RELEASED = (
    "main.denominators",
    "main.crude_rates",
    "main.specific_rates",
    "main.adjusted_rates",
    "main.smr",
    "main.rate_ratios",
    "main.known_rates",
    "main.trends",
    "main.weekly_counts",
    "main.occurrence",
    "main.person_time",
    "main.cohort_rates",
    "main.cohort_smr",
    "main.life_table",
    "main.survival",
    "main.cohort_risks",
    "main.associations",
    "main.screening",
    "main.summaries",
    "meta.attrition",
    "meta.revisions",
)
COMMENTS = {
    "suppression": "Why the row's count and measures are NULL: primary (a small count) or complementary "
    "(it would give one away). NULL when they are shown",
    "reliable": "Whether the estimate rests on at least 10 events and has an interval no wider than 160% "
    "of itself; false when hidden",
}
SUMMARY = Table(
    name="release.suppression_summary",
    description="How much of each release table is hidden.",
    comments={
        "table_name": "The release table",
        "rows": "Its rows",
        "primary_rows": "Rows hidden because they rest on a small count",
        "complementary_rows": "Rows hidden because they would give a small count away",
        "share_hidden": "Both, as a share of the rows",
    },
)


def release_tables(db: DuckEngine, project: Project, tables: Sequence[Table]) -> list[Table]:
    built = {table.name: table for table in tables if not isinstance(table, Model) or table.built_in}
    sources = {name.partition(".")[2]: built[name] for name in RELEASED if name in built}
    templates = Templates(project, built)
    if "survival" in sources:
        create_steps(db, templates.cohort_groups, project.settings.release.threshold)
    if project.settings.release.method == "suppress":
        clear_cells(db, templates, list(sources), project.settings.release.threshold)
    released = [_release(db, project, templates, name, source) for name, source in sources.items()]
    if released:
        db.create(SUMMARY.name, " union all ".join(map(_summary, released)), order=["table_name"])
        released.append(SUMMARY)
    return released


def _release(db: DuckEngine, project: Project, templates: Templates, name: str, source: Table) -> Table:
    target = f"release.{name}"
    select = templates.render("tables", name) or ""
    db.create(target, select, order=source.grain)
    kept = db.columns(target)
    if unknown := [column for column in db.columns(source.name) if column not in kept]:
        message = f"{target} leaves out {', '.join(unknown)}, which no rule protects."
        project.warnings.append(RunWarning("column-not-released", message))
    rules = project.settings.release
    treatment = "other counts rounded to 5" if rules.method == "round" else "others that would give them away"
    return Table(
        name=target,
        description=f"For publication, with counts from 1 to {rules.threshold - 1} hidden, and {treatment}. "
        f"{source.description}",
        comments={**source.comments, **column_comments(select), **COMMENTS},
        grain=source.grain,
    )


def _summary(table: Table) -> str:
    return f"""
        select
            {literal(table.name.partition(".")[2])} as table_name,
            count(*) as "rows",
            count(*) filter (suppression = 'primary') as primary_rows,
            count(*) filter (suppression = 'complementary') as complementary_rows,
            round(count(suppression) / nullif(count(*), 0), 4) as share_hidden
        from {table_ident(table.name)}"""
