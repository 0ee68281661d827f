package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.crossdiff.internal.parallel.Ranks;

/** The doubts about a run's means, by setting, and their wording for the user. */
public final class Caveats {
    private final Map<String, Doubts> bySetting = new TreeMap<>();

    public Doubts about(String setting) {
        return bySetting.computeIfAbsent(setting, key -> new Doubts());
    }

    /** Returns those of all ranks, which must all ask. */
    public List<String> notices(Ranks ranks) {
        return ranks.areSeveral()
                ? ranks.allGather(String.join("\0", notices())).stream()
                        .flatMap(own -> Arrays.stream(own.split("\0")))
                        .filter(notice -> !notice.isEmpty())
                        .distinct()
                        .sorted()
                        .toList()
                : notices();
    }

    public List<String> notices() {
        List<String> notices = new ArrayList<>();
        bySetting.forEach((setting, doubts) -> {
            if (doubts.isEstimated()) {
                notices.add(setting + ": it has more fine detail than can be averaged exactly, so its amount is an"
                        + " estimate; use a finer mesh"
                        + (setting.startsWith("initial") ? "" : " or shorter steps")
                        + ", or write its mean by hand");
            }
            if (doubts.isSampled()) {
                notices.add(setting
                        + ": it has a jump, kink or narrow peak, which a 3D mesh samples at fixed points, so its amount is good only to about a cell;"
                        + " refine the mesh there, or draw the region in the geometry");
            }
            if (doubts.isUndefined()) {
                notices.add(setting + ": it is undefined in part of a cell, face or step, so one point's value stands"
                        + " for the mean there; define it everywhere, as with max or if, or use a finer mesh or"
                        + " shorter steps");
            }
        });
        return notices;
    }
}
