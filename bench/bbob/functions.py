"""Answers each line [function, instance, x] with how far that bbob function is above its least."""

import functools
import json
import sys

import cocoex

problem_of = functools.cache(functools.partial(cocoex.BareProblem, "bbob"))

for line in iter(sys.stdin.readline, ""):
    function, instance, x = json.loads(line)
    problem = problem_of(function, len(x), instance)
    print(json.dumps(problem(x) - problem.best_value()), flush=True)
