"""Many cases at once: reading them, solving them in workers, and tabulating the results."""

from boltsplice.study.runner import Study, run_study

__all__ = ["Study", "run_study"]
