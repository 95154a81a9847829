"""From a coupon test to a steel."""

from boltsplice.calibration.fitting import calibrate

__all__ = ["calibrate"]
