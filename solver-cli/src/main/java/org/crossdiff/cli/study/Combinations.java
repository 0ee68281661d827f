package org.crossdiff.cli.study;

import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.UserError;

/** Every combination of some variations, numbered with the last key changing fastest. */
record Combinations(List<Variation> variations) {
    Combinations {
        Variation.requireDistinct(variations.stream().map(Variation::key).toList());
        if (variations.stream()
                        .mapToDouble(variation -> variation.values().size())
                        .reduce(1, (a, b) -> a * b)
                > Variation.MAX_RUNS) {
            throw new UserError("--vary gives over " + Variation.MAX_RUNS + " combinations; take fewer values");
        }
    }

    int count() {
        return stride(-1);
    }

    /** Returns which of a variation's values a run has. */
    int choice(int run, int variation) {
        return run / stride(variation) % variations.get(variation).values().size();
    }

    List<String> values(int run) {
        return IntStream.range(0, variations.size())
                .mapToObj(index -> variations.get(index).values().get(choice(run, index)))
                .toList();
    }

    /** Returns a run's overrides. */
    List<String> sets(int run) {
        List<String> values = values(run);
        return IntStream.range(0, values.size())
                .mapToObj(index -> variations.get(index).key() + "=" + values.get(index))
                .toList();
    }

    private int stride(int variation) {
        return variations.subList(variation + 1, variations.size()).stream()
                .mapToInt(later -> later.values().size())
                .reduce(1, (a, b) -> a * b);
    }
}
