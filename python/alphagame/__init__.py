"""Proven bounds on α and verified equilibria for continuous games.

    game = alphagame.load("market.game", gamma=0.3)
    game.alpha().best.upper
    game.solve().profile

The work is done by the program alphagame, which each game keeps as a child process.
"""

from .errors import GameError, GameWarning, ProgramError, SolverError
from .game import Game, load, loads
from .solver import Cancelled, Option, Problem, Result, Solver

__all__ = [
    "Cancelled",
    "Game",
    "GameError",
    "GameWarning",
    "Option",
    "Problem",
    "ProgramError",
    "Result",
    "Solver",
    "SolverError",
    "load",
    "loads",
]
