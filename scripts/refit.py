"""Fits the weights of the rule files' models to published data, and reports how well they do.

The terms are those that a formula already names: add one with any weight to try it.
"""

import argparse
import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from scipy.stats import rankdata, spearmanr

FOLDS = 10
# A level that is rated on one machine may run out of time on another, and move a weight this far.
TOLERANCE = 0.05
GRADES = range(1, 6)


@dataclass
class Study:
    title: str
    kind: str
    formula: str
    file: str
    # What people did, from a record and its place in the file. Only its order matters.
    outcome: Callable
    # Records that share this are left out of the fit together.
    fold: Callable = lambda record, place: place % FOLDS
    # What the lowest and the highest outcome stand for, which sets where the grades' bands fall.
    # Without it the study is only a check.
    scale: tuple = None
    # Terms of which the data says nothing. They keep the designer's weights.
    held: tuple = ()


def failure(record, _):
    return 1 - record["people"]["solves"] / record["people"]["plays"]


def collection(record, _):
    return record["title"].rsplit(" ", 1)[0]


def per_solve(count):
    return lambda record, _: record["people"][count] / max(1, record["people"]["solves"])


ONLINE = "people/sokoban-online.jsonl"
STUDIES = [
    Study("Failure online", "sokoban", "rating", ONLINE, failure, collection, (-0.2, 7.5)),
    Study("Novices' rated difficulty", "sokoban", "rating", "people/sokoban-lab.jsonl",
          lambda record, _: record["people"]["difficulty"]),
    Study("Likes per solve", "sokoban", "interest", ONLINE, per_solve("likes"), collection, (0, 1)),
    Study("Upvotes per solve", "witness", "interest", "people/witness-liked.jsonl",
          per_solve("upvotes"), scale=(0, 1)),
    # Its levels go by size, so they hide what luck adds among boards of one size.
    Study("The game's levels", "fling", "rating", "people/fling-levels.jsonl",
          lambda record, _: record["level"], lambda record, _: record["level"], (1.2, 7.4),
          held=("surprise",)),
    # The original game starts small again with each new piece, so its order hides what size costs.
    Study("The game's order", "refraction", "rating", "refraction/levels.jsonl",
          lambda _, place: place, scale=(0.55, 5.2), held=("pieces", "splits", "conversions")),
]


class Formula:
    """One line of a rule file's model."""

    def __init__(self, path, name):
        self.path, self.text = path, path.read_text(encoding="utf-8")
        self.place = re.search(rf"\bmodel:.*?\b{name}: *\((.*?)\)", self.text, re.DOTALL)
        if not self.place:
            sys.exit(f"{path}: it has no `model` with a `{name}`; copy the built-in one")
        terms = re.findall(r"(\w+): *([-\d.e]+)", self.place[1])
        self.weights = {term: float(weight) for term, weight in terms}

    def write(self, weights):
        terms = ", ".join(f"{term}: {weight:.3f}" for term, weight in zip(self.weights, weights))
        start, end = self.place.span(1)
        self.path.write_text(self.text[:start] + terms + self.text[end:], encoding="utf-8")


def rate(program, kind, path):
    """Each record of the file that gets a rating, with its place and its metrics."""
    command = [*program, "rate", kind, str(path), "--json"]
    answers = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    lines = zip(path.read_text(encoding="utf-8").splitlines(), answers.splitlines(), strict=True)
    pairs = [(json.loads(record), json.loads(answer)) for record, answer in lines]
    rated = [(record, place, answer["metrics"]) for place, (record, answer) in enumerate(pairs)]
    slow = np.percentile([answer["ms"] for _, answer in pairs], 95)
    return [entry for entry in rated if entry[2]], len(pairs), slow


def fit(study, formula, terms, outcomes):
    """Least squares on the outcomes' ranks, spread over the study's scale."""
    weights = np.array(list(formula.weights.values()))
    is_free = np.array([term not in study.held for term in formula.weights])
    wanted = np.interp(rankdata(outcomes), (1, len(outcomes)), study.scale)
    rest = wanted - terms[:, ~is_free] @ weights[~is_free]
    weights[is_free] = np.linalg.lstsq(terms[:, is_free], rest, rcond=None)[0]
    return weights


def cross_validated(study, formula, terms, outcomes, folds):
    predicted = np.empty(len(outcomes))
    for out in (folds == fold for fold in set(folds)):
        predicted[out] = terms[out] @ fit(study, formula, terms[~out], outcomes[~out])
    return spearmanr(predicted, outcomes)[0]


def main():
    parser = argparse.ArgumentParser(prog="scripts/refit", description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--write", action="store_true", help="put the weights into the rule files")
    mode.add_argument("--check", action="store_true", help="fail if the files' weights are stale")
    parser.add_argument("--program", help="a built puzzlewright [default: build one]")
    options = parser.parse_args()
    folder = os.environ.get("PUZZLEWRIGHT_REFERENCE")
    if missing := [s.file for s in STUDIES if not folder or not Path(folder, s.file).is_file()]:
        sys.exit(f"Set PUZZLEWRIGHT_REFERENCE to the folder that holds {missing[0]}.")
    built = "cargo run --quiet --locked --no-default-features --".split()
    program = [options.program] if options.program else built

    print("| Kind | Formula | Against | Rated | 95% within, ms | Spearman | Cross-validated |")
    print("|---|---|---|---|---|---|---|")
    ratings, notes, stale = {}, [], []
    for study in STUDIES:
        if study.file not in ratings:
            ratings[study.file] = rate(program, study.kind, Path(folder, study.file))
        rated, count, slow = ratings[study.file]
        formula = Formula(Path(f"assets/rules/{study.kind}.ron"), study.formula)
        terms = np.array([
            [1 if term == "base" else np.log1p(metrics[term]) for term in formula.weights]
            for _, _, metrics in rated
        ])
        outcomes, folds = (
            np.array([of(record, place) for record, place, _ in rated])
            for of in (study.outcome, study.fold)
        )
        weights, held_out = np.array(list(formula.weights.values())), ""
        if study.scale:
            fitted = fit(study, formula, terms, outcomes)
            held_out = f"{cross_validated(study, formula, terms, outcomes, folds):.2f}"
            if options.write:
                formula.write(weights := fitted)
            elif np.abs(fitted - weights).max() > TOLERANCE:
                stale.append(f"{formula.path}: the {study.formula} is not what the data gives")
        values = terms @ weights
        print(f"| {study.kind} | {study.formula} | {study.title} | {len(rated)} of {count} "
              f"| {slow:.0f} | {spearmanr(values, outcomes)[0]:.2f} | {held_out} |")
        if study.outcome is failure:
            grades = np.clip(np.floor(values + 0.5), GRADES[0], GRADES[-1])
            means = [outcomes[grades == grade].mean() for grade in GRADES]
            notes.append("Failure by grade: " + ", ".join(f"{mean:.0%}" for mean in means))
            if not np.all(np.diff(means) > 0):
                stale.append(f"{formula.path}: failure does not rise with the grade")
    print("", *notes, *stale, sep="\n")
    return bool(options.check and stale)


if __name__ == "__main__":
    sys.exit(main())
