"""What a study has found so far."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from workbench.formats.files import FilePath
from workbench.runs.study_store import StudyStore
from workbench.simulation.estimates import Estimate
from workbench.studies.outline import Outline
from workbench.studies.scoring import Row, Scores, Standing, scores_of


@dataclass(frozen=True, repr=False)
class Results:
    """`to_dict()` has the figures, and `export(path)` writes .html, .xlsx or .csv."""

    outline: Outline
    scores: list[Scores]

    @property
    def title(self) -> str:
        name, preset = self.outline.name, self.outline.preset
        return f"{name} ({preset})" if preset else name

    @property
    def failed(self) -> int:
        return sum(bool(trial.error) for each in self.scores for _, trial in each.trials)

    @property
    def missing(self) -> int:
        """The runs that have not been made yet."""
        return sum(map(missing_of, self.scores))

    def export(self, path: FilePath) -> None:
        from workbench.studies.exporting import export

        export(self, path)

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.outline.name,
            "preset": self.outline.preset,
            "failed": self.failed,
            "missing": self.missing,
            "experiments": {
                each.experiment.name: {
                    "figure": each.figures[0],
                    "ranking": list(map(_standing_document, each.standings)),
                    "rows": [_row_document(row) for rows in each.rows for row in rows],
                }
                for each in self.scores
            },
        }

    def __repr__(self) -> str:
        return f"<Results of {self.title!r}>"


def load_results(store: StudyStore, study: int, only: Collection[str] = ()) -> Results:
    outline, kept = Outline.model_validate(store.outline(study)), store.trials(study)
    chosen = [each for each in outline.experiments if each.name in only or not only]
    return Results(outline, [scores_of(each, kept) for each in chosen])


def missing_of(scores: Scores) -> int:
    seeds = len(scores.experiment.seeds)
    return sum(seeds - len(row.trials) for rows in scores.rows for row in rows)


def _row_document(row: Row) -> dict[str, Any]:
    return {
        "case": row.case.label,
        "method": row.variant.label,
        "grid": row.case.axes | row.variant.axes,
        "samples": {str(seed): value for seed, value in row.samples.items()},
        "errors": {str(trial.seed): trial.error for trial in row.trials if trial.error},
        "best": min(row.samples.values(), default=None),
        **(_plain(row.mean) or dict.fromkeys(Estimate._fields)),
        "gap": row.gap,
        "difference": _plain(row.difference),
        "seconds": row.seconds,
        "figures": row.others,
    }


def _standing_document(standing: Standing) -> dict[str, Any]:
    return {
        "method": standing.variant.label,
        "cases": standing.cases,
        **{key: _plain(getattr(standing, key)) for key in ("gap", "change", "tally")},
        "seconds": standing.seconds,
    }


def _plain(record: Any) -> dict[str, Any] | None:
    return record._asdict() if record else None
