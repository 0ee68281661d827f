package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.mesh.Regions;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;

/** The materials of a mesh file's elements. A cell's porosity is the mean of its shares, and a face's conduct in parallel. */
final class ElementMaterials extends MaterialMap {
    private final Regions regions;
    private final double[] cellVolumes;
    private final double[] porosity;
    private final double[] cellConductivity;
    private final double[] faceConductivity;

    ElementMaterials(UnstructuredMesh mesh, List<Material> materials) {
        super(materials);
        regions = mesh.regions();
        if (!outline(materials).equals(outline(regions.materials()))) {
            throw new InvalidInputException(
                    "material",
                    "the mesh was read with the materials " + outline(regions.materials())
                            + "; give the same ones in the same order, or none");
        }
        materials.forEach(material -> Properties.requireAxes(material, mesh));
        cellVolumes = mesh.geometry().volumes();
        porosity = means(regions.cells(), at -> at.porosity);
        cellConductivity = means(regions.cells(), at -> 1 / at.resistivity[0]);
        faceConductivity = means(regions.faces(), at -> 1 / at.resistivity[0]);
        range.complete(Ranks.ONE);
    }

    @Override
    public int material(int cell) {
        Regions.Shares shares = regions.cells();
        int largest = shares.start()[cell];
        for (int share = largest + 1; share < shares.start()[cell + 1]; share++) {
            largest = shares.size()[share] > shares.size()[largest] ? share : largest;
        }
        return shares.material()[largest];
    }

    @Override
    public double share(int material, int cell) {
        Regions.Shares shares = regions.cells();
        for (int share = shares.start()[cell]; share < shares.start()[cell + 1]; share++) {
            if (shares.material()[share] == material) {
                return shares.size()[share] / cellVolumes[cell];
            }
        }
        return 0;
    }

    @Override
    public double porosity(int cell) {
        return porosity[cell];
    }

    @Override
    public double resistivity(int cell, int axis) {
        return 1 / cellConductivity[cell];
    }

    @Override
    public Pores pores(int cell, int axis) {
        return inParallel(regions.cells(), cell);
    }

    @Override
    Pores pores(MeshGeometry.Faces faces, int face, int side) {
        return regions.faces().size().length > 0 ? inParallel(regions.faces(), face) : super.pores(faces, face, side);
    }

    private Pores inParallel(Regions.Shares shares, int owner) {
        Properties at = new Properties(Math.max(1, shares.points().length));
        double conductance = 0;
        double diameter = 0;
        double permeability = 0;
        for (int share = shares.start()[owner]; share < shares.start()[owner + 1]; share++) {
            int material = shares.material()[share];
            Point point = Point.of(shares.points(), share);
            double resistivity = material == FREE ? 1 : at.of(materials.get(material), point).resistivity[0];
            Pores pores = material == FREE ? Pores.FREE : Pores.of(materials.get(material), point, 0, resistivity);
            double weight = shares.size()[share] / resistivity;
            conductance += weight;
            diameter += weight * pores.diameter();
            permeability += weight * pores.permeability();
        }
        return new Pores(diameter / conductance, permeability / conductance);
    }

    /** On a line, the two half cells are in series. */
    @Override
    double conductivity(MeshGeometry.Faces faces, int face) {
        if (regions.faces().size().length > 0) {
            return faceConductivity[face];
        }
        int from = faces.from()[face];
        int to = faces.to()[face];
        return (cellVolumes[from] + cellVolumes[to])
                / (cellVolumes[from] / cellConductivity[from] + cellVolumes[to] / cellConductivity[to]);
    }

    @Override
    public double[] volumes() {
        double[] volumes = Arrays.copyOf(regions.volumes(), materials.size() + 1);
        Regions.Shares shares = regions.cells();
        for (int share = 0; share < shares.size().length; share++) {
            volumes[materials.size()] += shares.material()[share] == FREE ? shares.size()[share] : 0;
        }
        return volumes;
    }

    private static List<String> outline(List<Material> materials) {
        return materials.stream()
                .map(material -> material.name() + (material.isSolid() ? " (solid)" : ""))
                .toList();
    }

    private double[] means(Regions.Shares shares, ToDoubleFunction<Properties> property) {
        double[][] points = shares.points();
        Properties at = new Properties(Math.max(1, points.length));
        double[] means = new double[shares.start().length - 1];
        for (int owner = 0; owner < means.length; owner++) {
            double sum = 0;
            double size = 0;
            for (int share = shares.start()[owner]; share < shares.start()[owner + 1]; share++) {
                int material = shares.material()[share];
                range.add(material == FREE ? at.free() : at.of(materials.get(material), Point.of(points, share)), 1);
                sum += shares.size()[share] * property.applyAsDouble(at);
                size += shares.size()[share];
            }
            means[owner] = sum / size;
        }
        return means;
    }
}
