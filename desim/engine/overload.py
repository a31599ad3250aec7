"""How much backlog one run may keep, and the error for a run that passes it."""

from desim.inputs.errors import InputError, Problem
from desim.scenario.clock import YEAR

MEMORY_MB = 4000
"""Fixed, and not read from the machine, so that a study has the same result on any."""
BYTES_A_WAIT = 70
"""What one span of a job's waiting costs at the peak, when it is accounted. Measured."""
BYTES_A_JOB = 1500


class Overloaded(InputError):
    """The backlog has outgrown the memory that a run may take."""


def overloaded(waiting_jobs: int, now: int, memory_mb: int) -> Overloaded:
    return Overloaded(
        Problem(
            f"the fleet cannot keep up: by year {now // YEAR + 1} its backlog has reached "
            f"{waiting_jobs:,} jobs, and recording their waits would take over {memory_mb:,} MB",
            "Add vessels or technicians, simulate fewer years, or raise DESIM_RUN_MEMORY_MB",
        )
    )
