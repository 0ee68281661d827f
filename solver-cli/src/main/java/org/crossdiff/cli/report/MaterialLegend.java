package org.crossdiff.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Material;

/** Each material's name, share of the volume and mean porosity, by its code in {@link MaterialPicture}. */
final class MaterialLegend {
    private final List<Material> materials;
    private final double[] volumes;
    private final double[] meanPorosities;
    private final boolean[] varies;

    private MaterialLegend(List<Material> materials) {
        this.materials = materials;
        volumes = new double[materials.size() + 1];
        meanPorosities = new double[volumes.length];
        varies = new boolean[volumes.length];
    }

    /** All ranks must ask. */
    static List<PageData> describe(Share share, MaterialCells medium) {
        MaterialLegend legend = new MaterialLegend(medium.materials());
        if (share.mesh instanceof Grid grid) {
            MaterialLegend own = new MaterialLegend(medium.materials());
            share.forOwn(0, grid.cellCount(), (from, to) -> own.addCells(grid, medium, from, to));
            legend.addRanks(own, share.ranks);
        } else {
            legend.addShares(share.mesh, medium.map().get());
        }
        return legend.entries();
    }

    private void addCells(Grid grid, MaterialCells medium, int from, int to) {
        double section = 0;
        for (int cell = from, i = from % grid.cells(0); cell < to; cell++, i = i + 1 == grid.cells(0) ? 0 : i + 1) {
            double extent = grid.extent(0, i);
            section = cell == from || i == 0 ? grid.volume(cell) / extent : section;
            add(
                    medium.material().applyAsInt(cell) + 1,
                    section * extent,
                    medium.porosity().applyAsDouble(cell));
        }
    }

    private void addRanks(MaterialLegend own, Ranks ranks) {
        for (int code = 0; code < volumes.length; code++) {
            for (double[] theirs : ranks.allGather(
                    new double[] {own.volumes[code], own.meanPorosities[code], own.varies[code] ? 1 : 0})) {
                if (theirs[0] > 0) {
                    add(code, theirs[0], theirs[1]);
                    varies[code] |= theirs[2] > 0;
                }
            }
        }
    }

    /** A cell on an interface has a mixed porosity, so the materials' own are asked. A solid has no cells at all. */
    private void addShares(Mesh mesh, MaterialMap map) {
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            for (int index = 0; index < materials.size(); index++) {
                double share = map.share(index, cell);
                if (share > 0) {
                    double porosity = materials
                            .get(index)
                            .porosity()
                            .at(mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2), 0);
                    add(index + 1, share * mesh.volume(cell), porosity);
                }
            }
        }
        double[] whole = map.volumes();
        System.arraycopy(whole, 0, volumes, 1, materials.size());
        volumes[0] = whole[materials.size()];
        meanPorosities[0] = 1;
    }

    private void add(int code, double volume, double porosity) {
        boolean isFirst = volumes[code] == 0;
        volumes[code] += volume;
        if (porosity != meanPorosities[code] && Double.isFinite(porosity)) {
            varies[code] |= !isFirst;
            meanPorosities[code] += volume / volumes[code] * (porosity - meanPorosities[code]);
        }
    }

    private List<PageData> entries() {
        double whole = Arrays.stream(volumes).sum();
        List<PageData> entries = new ArrayList<>();
        for (int code = 0; code < volumes.length; code++) {
            entries.add(new PageData()
                    .put(
                            "name",
                            code == 0 ? "free fluid" : materials.get(code - 1).name())
                    .put("share", volumes[code] / whole)
                    .put("solid", code > 0 && materials.get(code - 1).isSolid())
                    .put("porosity", meanPorosities[code])
                    .put("varies", varies[code]));
        }
        return entries;
    }
}
