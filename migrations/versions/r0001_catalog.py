"""Models and their ratings, history, saved selections and access."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

RATINGS = (
    "static_torque",
    "dynamic_torque",
    "torque_derating",
    "max_speed",
    "inertia_armature",
    "inertia_rotor",
    "inertia",
    "heat_dissipation",
    "max_energy",
    "transition_rate",
    "max_rate",
    "total_work",
    "work_to_readjust",
    "pull_in_time",
    "rise_time",
    "release_time",
    "coil_voltage",
    "coil_power",
    "mass",
    "outer_diameter",
    "bore_min",
    "bore_max",
    "friction_coefficient",
    "inner_diameter",
    "plate_pairs",
    "clamp_force",
    "friction_plate_thickness",
    "mating_plate_thickness",
    "plate_density",
    "plate_specific_heat",
    "heat_transfer",
    "heat_transfer_flow",
    "drum_radius",
    "wrap_angle",
    "lever_ratio",
    "spring_force",
    "spring_rate",
    "gap_stiffness",
    "gap",
    "gap_set_force",
    "dead_end_force",
    "friction_min",
    "friction_max",
)
SORTED_TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
MOMENT = sa.DateTime(timezone=True)


def required(name: str, *details: Any, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, *details, nullable=False, **options)


def assigned_key(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer, primary_key=True, autoincrement=False)


def one_of(column: str, *values: str) -> sa.CheckConstraint:
    return sa.CheckConstraint(" OR ".join(f"{column} = '{value}'" for value in values), name=column)


def upgrade() -> None:
    create_history()
    create_models()
    create_access()


def create_history() -> None:
    state = op.create_table(
        "catalog_state",
        assigned_key("id"),
        required("revision", sa.Integer),
        required("ratings_stamp", sa.Text),
        sa.CheckConstraint("id = 1", name="one_row"),
    )
    op.bulk_insert(state, [{"id": 1, "revision": 0, "ratings_stamp": ""}])
    op.create_table(
        "revisions",
        assigned_key("number"),
        required("at", MOMENT),
        *(required(name, sa.Text) for name in ("actor", "action", "summary")),
        sa.Column("undone_by", sa.Integer),
    )
    op.create_table(
        "changes",
        required("kind", sa.Text, primary_key=True),
        required("entity_id", sa.Integer, primary_key=True),
        required(
            "revision", sa.Integer, sa.ForeignKey("revisions.number"), primary_key=True, index=True
        ),
        sa.Column("old", sa.Text),
        sa.Column("new", sa.Text),
    )
    op.create_table(
        "selections",
        required("id", sa.Integer, primary_key=True),
        required("name", sa.Text),
        required("created_at", MOMENT),
        required("created_by", sa.Text),
        required("catalog_revision", sa.Integer),
        sa.Column("choice", sa.Integer),
        *(required(name, sa.Text) for name in ("chosen", "request", "answer")),
    )


def create_models() -> None:
    op.create_table("makers", assigned_key("id"), required("name", SORTED_TEXT, unique=True))
    op.create_table(
        "series",
        assigned_key("id"),
        required("maker_id", sa.Integer, sa.ForeignKey("makers.id")),
        required("name", SORTED_TEXT),
        sa.UniqueConstraint("maker_id", "name"),
    )
    op.create_table(
        "models",
        assigned_key("id"),
        required("maker_id", sa.Integer, sa.ForeignKey("makers.id")),
        sa.Column("series_id", sa.Integer, sa.ForeignKey("series.id"), index=True),
        required("name", SORTED_TEXT),
        required("status", sa.Text),
        required("search_text", SORTED_TEXT),
        required("revision", sa.Integer, sa.ForeignKey("revisions.number")),
        sa.UniqueConstraint("maker_id", "name"),
        one_of("status", "active", "discontinued"),
    )
    op.create_table(
        "ratings",
        required("model_id", sa.Integer, sa.ForeignKey("models.id"), primary_key=True),
        required("role", sa.Text, primary_key=True),
        required("family", sa.Text),
        *(sa.Column(name, sa.Text) for name in ("set", "source", "note")),
        *(sa.Column(name, sa.Double) for name in RATINGS),
        *(sa.CheckConstraint(f"{name} >= 0", name=name) for name in RATINGS),
        one_of("role", "clutch", "brake"),
        one_of("family", "dry_plate", "spring_applied", "tooth", "wet_multi_plate", "band"),
    )
    op.create_table(
        "curve_points",
        required("model_id", sa.Integer, primary_key=True),
        required("role", sa.Text, primary_key=True),
        required("rating", sa.Text, primary_key=True),
        required("speed_rpm", sa.Double, primary_key=True),
        required("value", sa.Double),
        sa.ForeignKeyConstraint(["model_id", "role"], ["ratings.model_id", "ratings.role"]),
        sa.CheckConstraint("speed_rpm >= 0 AND value >= 0", name="point"),
        one_of("rating", "dynamic_torque", "torque_derating", "heat_dissipation"),
        sqlite_with_rowid=False,
    )


def create_access() -> None:
    op.create_table(
        "tokens",
        required("id", sa.Integer, primary_key=True),
        required("name", sa.Text),
        required("role", sa.Text),
        required("secret_hash", sa.Text, unique=True),
        required("created_at", MOMENT),
        sa.Column("revoked_at", MOMENT),
        one_of("role", "viewer", "editor", "admin"),
    )
    op.create_table(
        "browsers",
        required("secret_hash", sa.Text, primary_key=True),
        sa.Column("token_id", sa.Integer, sa.ForeignKey("tokens.id")),
        required("expires_at", MOMENT),
    )
    op.create_table(
        "sign_in_links",
        required("secret_hash", sa.Text, primary_key=True),
        required("expires_at", MOMENT),
    )
    op.create_table(
        "failed_sign_ins",
        required("id", sa.Integer, primary_key=True),
        required("client", sa.Text, index=True),
        required("at", MOMENT),
    )
