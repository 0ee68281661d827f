package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** A command line that has been run, and all that it printed. */
public record Invocation(int status, String printed) {
    public static Invocation of(Object... words) {
        StringWriter text = new StringWriter();
        String[] arguments = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
        return new Invocation(Main.execute(new PrintWriter(text), new PrintWriter(text), arguments), text.toString());
    }

    public Invocation expect(int wanted, String... phrases) {
        assertEquals(wanted, status, printed);
        for (String phrase : phrases) {
            assertTrue(printed.contains(phrase), printed);
        }
        return this;
    }
}
