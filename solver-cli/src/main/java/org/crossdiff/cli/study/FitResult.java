package org.crossdiff.cli.study;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.cli.output.Json;

/**
 * What a fit has found.
 *
 * @param errors by unknown, NaN where there is none; no rows at all for a target
 * @param measures further numbers for fit.json
 */
record FitResult(
        String status,
        List<Unknown> unknowns,
        double[] point,
        double[] errors,
        double[][] correlations,
        Map<String, Double> measures,
        List<String> notes) {
    boolean isConverged() {
        return status.equals("converged");
    }

    /** Returns a line for each unknown, and one for the measures. */
    List<String> lines() {
        return Stream.concat(
                        IntStream.range(0, point.length)
                                .mapToObj(k -> String.format(
                                                Locale.ROOT,
                                                "%s = %.7g",
                                                unknowns.get(k).key(),
                                                unknowns.get(k).value(point[k]))
                                        + (k < errors.length && Double.isFinite(errors[k])
                                                ? String.format(Locale.ROOT, " +- %.2g", errors[k])
                                                : "")),
                        Stream.of(status
                                + measures.entrySet().stream()
                                        .filter(measure -> Double.isFinite(measure.getValue()))
                                        .map(measure -> String.format(
                                                Locale.ROOT, ", %s %.4g", measure.getKey(), measure.getValue()))
                                        .collect(Collectors.joining())))
                .toList();
    }

    String json(int runs) throws IOException {
        return Json.object(json -> {
            json.writeStringField("status", status);
            json.writeObjectFieldStart("parameters");
            for (int k = 0; k < point.length; k++) {
                json.writeObjectFieldStart(unknowns.get(k).key());
                Json.number(json, "value", unknowns.get(k).value(point[k]));
                Json.number(json, "standard_error", k < errors.length ? errors[k] : Double.NaN);
                json.writeEndObject();
            }
            json.writeEndObject();
            for (Map.Entry<String, Double> measure : measures.entrySet()) {
                Json.number(json, measure.getKey(), measure.getValue());
            }
            json.writeObjectFieldStart("correlations");
            for (int k = 0; k < correlations.length; k++) {
                json.writeObjectFieldStart(unknowns.get(k).key());
                for (int other = 0; other < correlations.length; other++) {
                    Json.number(json, unknowns.get(other).key(), correlations[k][other]);
                }
                json.writeEndObject();
            }
            json.writeEndObject();
            json.writeNumberField("runs", runs);
            Json.texts(json, "notes", notes);
        });
    }
}
