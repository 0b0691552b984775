"""The problem of each chapter, in a module for each part of the book."""

import pkgutil
from importlib import import_module

from epiecon.course.problem import Problem

PROBLEMS = {
    found.chapter: found
    for module in pkgutil.iter_modules(__path__)
    for found in vars(import_module(f"{__name__}.{module.name}")).values()
    if isinstance(found, Problem)
}
