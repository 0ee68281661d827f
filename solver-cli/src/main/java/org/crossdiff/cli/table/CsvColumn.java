package org.crossdiff.cli.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A column of a table. Its faults are kept until someone asks for it, as other columns may hold anything. */
final class CsvColumn {
    private double[] values = new double[16];
    private @Nullable Cell firstText;
    private @Nullable Cell firstGap;
    private @Nullable Cell firstPoint;
    private @Nullable Cell firstComma;
    private boolean provesPoint;
    private boolean provesComma;

    /** A cell to quote in a message. */
    record Cell(int line, String text) {}

    record Fault(Cell cell, String problem) {}

    void add(int row, int line, CsvCells cells, int index) {
        if (row == values.length) {
            values = Arrays.copyOf(values, row + row / 2);
        }
        values[row] = cells.number(index);
        if (!Double.isFinite(values[row])) {
            if (firstText == null) {
                Cell cell = new Cell(line, cells.text(index));
                firstText = cells.isGap(index) ? null : cell;
                firstGap = firstGap == null ? cell : firstGap;
            }
        } else if (cells.mark() == '.') {
            firstPoint = firstPoint == null ? new Cell(line, cells.text(index)) : firstPoint;
            provesPoint |= !cells.isGroupLike();
        } else if (cells.mark() == ',') {
            firstComma = firstComma == null ? new Cell(line, cells.text(index)) : firstComma;
            provesComma |= !cells.isGroupLike();
        }
    }

    /** Returns whether some comma here cannot be a thousands separator. */
    boolean provesComma() {
        return provesComma;
    }

    double[] values(int rows) {
        if (values.length != rows) {
            values = Arrays.copyOf(values, rows);
        }
        return values;
    }

    @Nullable
    Fault fault(boolean allowGaps, boolean tableHasDecimalCommas) {
        if (firstText != null) {
            return new Fault(
                    firstText, "is not a finite number; write one like 0.25, with no units or thousands separators");
        }
        if (firstGap != null && !allowGaps) {
            return new Fault(firstGap, "is not a number; fill in every cell");
        }
        return faultInMarks(tableHasDecimalCommas);
    }

    @Nullable
    Fault faultInMarks(boolean tableHasDecimalCommas) {
        if (firstPoint != null && firstComma != null) {
            Cell later = firstPoint.line() > firstComma.line() ? firstPoint : firstComma;
            return new Fault(later, "has another decimal mark than the cells above; use points or commas throughout");
        }
        Cell doubtful = tableHasDecimalCommas ? (provesPoint ? null : firstPoint) : firstComma;
        return doubtful == null
                ? null
                : new Fault(
                        doubtful,
                        "may have a decimal mark or a thousands separator; save with decimal points and no grouping");
    }
}
