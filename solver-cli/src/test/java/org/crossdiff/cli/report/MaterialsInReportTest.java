package org.crossdiff.cli.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.List;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Material;
import org.crossdiff.simulation.State;
import org.junit.jupiter.api.Test;

class MaterialsInReportTest {
    private static final Grid GRID = Grid.uniform(4, 4);

    /** Of the four blocks, the first is mixed and the second solid. */
    private static final int[] MATERIALS = {-1, 0, 1, 1, 1, 1, 1, 1, -1, -1, 0, 0, -1, -1, 0, 0};

    private static final double[] POROSITIES = {1, 0.5, 0};
    private static final MaterialCells MEDIUM = new MaterialCells(
            List.of(Material.porous("felt", 0.5, 1), Material.solid("wall")),
            cell -> MATERIALS[cell],
            cell -> POROSITIES[MATERIALS[cell] + 1],
            6,
            () -> MaterialMap.NONE);
    private static final State RAMP = FakeRun.state(0, (species, cell) -> MEDIUM.isSolid(cell) ? Double.NaN : cell);

    private final View blocks = new FluidView(new BlockView(Share.whole(GRID), 4), MEDIUM);

    @Test
    void aBlockIsTheAverageOverItsFluid() {
        double[] values = new double[4];
        blocks.sample(cell -> RAMP.fraction(0, cell), values);
        assertArrayEquals(new double[] {0.5 / 1.5, Double.NaN, 10.5, 12.5}, values, 1e-14);
        assertEquals(2, MaterialPicture.codes(MEDIUM, blocks)[1]);
    }

    @Test
    void solidsStayOutOfAFramesRange() {
        ByteBuffer frame =
                ByteBuffer.wrap(PackedFrame.encode(RAMP, blocks, new ShownFields(GRID, List.of("A"), FlowFields.NONE)));
        assertEquals(1.0 / 3, frame.getDouble(2 * Double.BYTES), 1e-14);
        assertEquals(12.5, frame.getDouble(3 * Double.BYTES), 1e-14);
    }

    @Test
    void theLegendHasSharesAndPorosities() {
        assertEquals(
                List.of(
                        "{name:free fluid,share:0.3125,solid:false,porosity:1.0,varies:false}",
                        "{name:felt,share:0.3125,solid:false,porosity:0.5,varies:false}",
                        "{name:wall,share:0.375,solid:true,porosity:0.0,varies:false}"),
                MaterialLegend.describe(Share.whole(GRID), MEDIUM).stream()
                        .map(entry -> entry.toString().replaceAll("[\"\n]", ""))
                        .toList());
    }
}
