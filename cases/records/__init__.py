"""Reading users' tables and laboratories' test records."""

from .reading import CouponRecord, RecordOptions, read_coupon_record, read_measured_curve

__all__ = ["CouponRecord", "RecordOptions", "read_coupon_record", "read_measured_curve"]
