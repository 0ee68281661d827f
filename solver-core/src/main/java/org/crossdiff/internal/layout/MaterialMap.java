package org.crossdiff.internal.layout;

import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.mesh.Regions;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.jspecify.annotations.Nullable;

/** Where a mesh's materials lie, and what they make of its cells and faces. As it stands, it is that of free fluid. */
public class MaterialMap {
    public static final int FREE = Regions.FREE;
    public static final MaterialMap NONE = new MaterialMap(List.of());

    public final List<Material> materials;

    /** Of all fluid cells. */
    final Properties.Range range = new Properties.Range();

    MaterialMap(List<Material> materials) {
        this.materials = List.copyOf(materials);
    }

    /** With none given, a mesh has the materials that it was read with. All ranks must call. */
    public static MaterialMap of(Share share, List<Material> materials, Workers workers) {
        if (share.mesh instanceof UnstructuredMesh cells
                && !cells.regions().materials().isEmpty()) {
            return new ElementMaterials(
                    cells, materials.isEmpty() ? cells.regions().materials() : materials);
        }
        return materials.isEmpty()
                ? NONE
                : new CellMaterials(share.isWindow() ? share : Share.whole(share.mesh), materials, workers);
    }

    public final boolean isEmpty() {
        return materials.isEmpty();
    }

    /** Returns a material's index, or blames the setting that names it. */
    public final int require(String name, String setting) {
        List<String> names = materials.stream().map(Material::name).toList();
        if (!names.contains(name)) {
            throw new InvalidInputException(
                    setting,
                    "there is no material \"" + name + "\"; " + (isEmpty() ? "add it" : "use one of " + names));
        }
        return names.indexOf(name);
    }

    /** Returns the material that has most of a cell, or {@link #FREE}. */
    public int material(int cell) {
        return FREE;
    }

    /** Returns a material's share of a cell's volume. */
    public double share(int material, int cell) {
        return material(cell) == material ? 1 : 0;
    }

    /** Returns 0 in a solid. */
    public double porosity(int cell) {
        return 1;
    }

    /** Returns tortuosity over porosity along an axis. */
    public double resistivity(int cell, int axis) {
        return 1;
    }

    /** Returns those of a fluid cell. They are worked out on each call, as only a flow asks. */
    public Pores pores(int cell, int axis) {
        return Pores.FREE;
    }

    /** See {@link InnerFaces#pores}. */
    Pores pores(MeshGeometry.Faces faces, int face, int side) {
        return pores((side == 0 ? faces.from() : faces.to())[face], 0);
    }

    /** Returns that of one of a mesh's inner faces. */
    public final double transmissibility(MeshGeometry.Faces faces, int face) {
        return faces.area()[face] / faces.distance()[face] * (isEmpty() ? 1 : conductivity(faces, face));
    }

    /** Returns the materials' factor in it. */
    double conductivity(MeshGeometry.Faces faces, int face) {
        return 2 / (resistivity(faces.from()[face], 0) + resistivity(faces.to()[face], 0));
    }

    /** Returns the cells that hold fluid, unless all of every rank's do. */
    public @Nullable CellSet fluid() {
        return null;
    }

    public final boolean isFluid(int cell) {
        CellSet fluid = fluid();
        return fluid == null || fluid.contains(cell);
    }

    /** Counts those in a range. */
    public final int fluidCells(int from, int to) {
        CellSet fluid = fluid();
        return fluid == null ? to - from : fluid.rank(to) - fluid.rank(from);
    }

    /** Counts the own ones. */
    public final int fluidCells(Share share) {
        return IntStream.range(0, share.runs())
                .map(share::firstOfRun)
                .map(first -> fluidCells(first, first + share.runLength()))
                .sum();
    }

    /** Returns whether a material has any volume. */
    public boolean isUsed(int material) {
        return volumes()[material] > 0;
    }

    /** Returns the volume that each material has, pores and matrix together; and last, that of free fluid. */
    public double[] volumes() {
        return new double[0];
    }

    public final boolean variesInSpace() {
        return materials.stream().anyMatch(Properties::varies);
    }

    public final double leastTortuosity() {
        return isEmpty() ? 1 : range.leastTortuosity;
    }

    public final double leastPorosity() {
        return isEmpty() ? 1 : range.leastPorosity;
    }

    /** Returns how many times longer than free fluid the medium may take to cross, were there no solids. */
    public final double slowness() {
        return isEmpty() ? 1 : range.mostPorosity * range.mostResistivity;
    }

    /** Returns how many times faster than in free fluid a typical cell exchanges with its neighbours. */
    public final double mobility() {
        return isEmpty() ? 1 : range.mobility();
    }

    /** Returns whether coarse levels that take the medium as even will do. */
    public final boolean isNearlyEven() {
        return isEmpty() || (fluid() == null && range.isNearlyEven());
    }
}
