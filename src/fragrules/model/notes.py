"""What is said to the user beside a result."""

from dataclasses import dataclass, field


@dataclass
class Notes:
    """What reading and annotating found out, in sentences for the user."""

    info: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
