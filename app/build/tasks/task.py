"""What every task has."""

from abc import ABC, abstractmethod

from app.build.context import Steps, ThreadContext


class Task(ABC):
    def __init__(self, context: ThreadContext) -> None:
        self.context = context
        self.seconds = 0.0  # that its turns have taken
        self.turns = 0

    @abstractmethod
    def share(self) -> float:
        """Its claim on the time, against the search's 1. It is 0 while a turn would be of no use."""

    @abstractmethod
    def turn(self) -> Steps: ...
