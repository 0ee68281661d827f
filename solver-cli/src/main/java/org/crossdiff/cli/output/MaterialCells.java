package org.crossdiff.cli.output;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.crossdiff.cli.casefile.Space;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.model.Material;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;

/**
 * What the cells of a rank's share are made of. It never changes, so any thread may read it, and no output keeps a copy.
 *
 * @param material by cell, an index into {@code materials}, or -1 for free fluid
 * @param porosity by cell; 0 in a solid
 * @param solidCells those of all ranks
 * @param map works out a second map, for what a state does not tell: the shares of a Gmsh mesh's cells
 */
public record MaterialCells(
        List<Material> materials,
        IntUnaryOperator material,
        IntToDoubleFunction porosity,
        long solidCells,
        Supplier<MaterialMap> map) {
    public static final MaterialCells NONE =
            new MaterialCells(List.of(), cell -> MaterialMap.FREE, cell -> 1, 0, () -> MaterialMap.NONE);

    public static MaterialCells of(Space space, Simulation simulation) {
        State state = simulation.ownState();
        long solidCells = space.mesh().totalCells() - simulation.fluidCells();
        return space.materials().isEmpty()
                ? NONE
                : new MaterialCells(space.materials(), state::material, state::porosity, solidCells, space::map);
    }

    public boolean isEmpty() {
        return materials.isEmpty();
    }

    public boolean isSolid(int cell) {
        return solidCells > 0 && porosity.applyAsDouble(cell) == 0;
    }
}
