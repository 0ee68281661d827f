package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The boundary facets of each physical surface. */
final class NamedFacets {
    /** By name, rising. */
    final Map<String, int[]> facets = new LinkedHashMap<>();

    /** {@code whole} has the solids too. */
    NamedFacets(GmshFile file, int[] siteOfNode, Tetrahedra whole, Tetrahedra fluid, Notices notices) {
        if (file.surfaces().isEmpty()) {
            return;
        }
        Buckets inFluid = fluid.bySite();
        Buckets inWhole = whole.count() == fluid.count() ? inFluid : whole.bySite();
        file.surfaces().forEach((name, members) -> {
            IntList found = new IntList();
            Set<Place> places = EnumSet.noneOf(Place.class);
            for (int member : members) {
                int count = 3 + member % 2;
                int[] listed = count == 3
                        ? file.elements().triangles()
                        : file.elements().quadrilaterals();
                int[] corners = Arrays.stream(listed, count * (member / 2), count * (member / 2 + 1))
                        .map(node -> siteOfNode[node])
                        .toArray();
                int[] own = within(corners, fluid, inFluid);
                Arrays.stream(own).filter(facet -> fluid.beyond()[facet] < 0).forEach(found::add);
                places.add(
                        own.length > 0
                                ? (fluid.beyond()[own[0]] < 0 ? Place.BOUNDARY : Place.INSIDE)
                                : within(corners, whole, inWhole).length > 0 ? Place.SOLID : Place.OFF_MESH);
            }
            notices.strays(name, places, 3);
            if (found.size() > 0) {
                facets.put(name, found.sortedOnce());
            }
        });
    }

    /** Returns the facets all of whose corners are among some. Each has one of the first two. */
    private static int[] within(int[] corners, Tetrahedra mesh, Buckets bySite) {
        IntList found = new IntList();
        for (int index = 0; index < corners.length - 2 && corners[index] >= 0; index++) {
            for (int at = bySite.start()[corners[index]]; at < bySite.start()[corners[index] + 1]; at++) {
                int first = bySite.items()[at] & ~3;
                for (int facet = first; facet < first + 4; facet++) {
                    if (has(corners, mesh.cornerOf(facet, 0))
                            && has(corners, mesh.cornerOf(facet, 1))
                            && has(corners, mesh.cornerOf(facet, 2))) {
                        found.add(facet);
                    }
                }
            }
        }
        return found.toArray();
    }

    private static boolean has(int[] corners, int site) {
        return corners[0] == site || corners[1] == site || corners[2] == site || corners[corners.length - 1] == site;
    }
}
