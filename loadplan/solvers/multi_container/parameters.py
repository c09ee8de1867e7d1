"""The tunable figures of the shipment search."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ShipmentParameters:
    """A share is of the time that is left when a step starts. Seconds are the budget's.

    Figures named `if_few` apply where containers hold few boxes.
    """

    blocks_share_if_heavy: float = 0.9
    """For one container, whose load must then be balanced."""
    last_boxes_share: float = 0.05
    first_share: float = 0.1
    first_seconds_per_box: float = 0.0002
    groupage_share: float = 0.75
    columns_share: float = 0.7
    large_first_share: float = 0.93
    most_large_first: int = 700
    """In an order of more boxes, that share shrinks."""
    tight_fill: float = 0.87
    """An aim that is fuller gets one such try."""
    replanning_share: float = 0.92
    replanning_if_few: float = 0.85
    replanning_if_few_float: float = 0.5
    """These two scale `replanning_share`, where boxes need support and where they do not."""
    growth: float = 2.2
    even_seconds_per_box: float = 0.002
    """Each even fill takes `growth` times as long as the last, and at least this."""
    repacking_share: float = 0.7
    repacking_share_if_few: float = 0.05
    arranging_share: float = 0.06
    """The search leaves it unused."""
    small_fleet: int = 60
    """In a larger fleet, the first plan and the arrangement get less than their shares."""
    patience_share: float = 0.05
    patience_per_box_squared: float = 0.0002
    """A step ends after the longer of these two without a gain."""
    patience_with_blocks: float = 3
    """Where containers hold many boxes, the steps that load blocks wait so many times as long."""
    least_gain: float = 0.03
    """In the unevenness of the fills, below which a change is no gain."""
    left_out: frozenset[str] = frozenset()
    """The names of steps not to run, to measure what they gain."""
