"""Tables and charts that several commands share. A command's own are in its folder."""

from typing import TypeAlias

from icestools.report.chart import Chart
from icestools.report.table import Statements, Table

Block: TypeAlias = Table | Statements | Chart
