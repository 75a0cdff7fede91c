"""What one submission may use."""

from dataclasses import dataclass

MEGABYTE = 2**20


@dataclass(frozen=True)
class Limits:
    """Limits on one submission. Sizes are in bytes, and ``seconds`` is for each cell."""

    seconds: float = 30
    memory: int = 2048 * MEGABYTE
    processes: int = 32
    file_size: int = 100 * MEGABYTE
    output: int = 10 * MEGABYTE

    @property
    def notebook_seconds(self) -> float:
        """The time for a whole notebook, restarts included."""
        return 20 * self.seconds
