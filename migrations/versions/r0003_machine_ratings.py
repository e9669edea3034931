"""Three more families, and the ratings for hoists, holding brakes and winders."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

RATINGS = (
    "pull_in_time_ac",
    "rise_time_ac",
    "max_speed_vertical",
    "heat_vertical",
    "max_slip_time",
    "drag_torque",
)
CHOICES = {
    "family": (
        "dry_plate",
        "spring_applied",
        "tooth",
        "wet_multi_plate",
        "band",
        "permanent_magnet",
        "powder",
        "hysteresis",
    ),
    "actuation": ("power_on", "power_off"),
    "service": ("working", "holding"),
}


def upgrade() -> None:
    with op.batch_alter_table("ratings") as ratings:
        for name in ("actuation", "service", "built_into"):
            ratings.add_column(sa.Column(name, sa.Text))
        for name in RATINGS:
            ratings.add_column(sa.Column(name, sa.Double))
            ratings.create_check_constraint(name, f"{name} >= 0")
        ratings.drop_constraint(op.f("ck_ratings_family"), type_="check")
        for name, values in CHOICES.items():
            ratings.create_check_constraint(name, " OR ".join(f"{name} = '{v}'" for v in values))
