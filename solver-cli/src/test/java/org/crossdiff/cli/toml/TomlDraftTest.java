package org.crossdiff.cli.toml;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.crossdiff.cli.input.UserError;
import org.junit.jupiter.api.Test;
import org.tomlj.TomlParseResult;

class TomlDraftTest {
    private static final Setting.Origin ORIGIN = new Setting.Origin("case", 0, false);
    private static final List<String> GAPS = List.of(",", ", ", " ,\t", ",\n", "\n,", ", # it's [1, \"2\n  ");
    private static final List<String> ODD = List.of(
            "1_000",
            "0x1f",
            "-0.0",
            "+7",
            "0e5",
            "inf",
            "9223372036854775807",
            "1979-05-27",
            "'a, 1,'",
            "\"\\\"#\"",
            "'''\n1,2''''",
            "\"\"\"a\\\n \\\"\"\"\"",
            "[1, 2]",
            "{ a = [3] }");
    private static final List<String> WRONG = List.of("01", "1.", ".5", "1e999", "1e-999", "1 2", "", "9".repeat(19));

    private final SplittableRandom random = new SplittableRandom(9);

    private String list(List<String> rare) {
        StringBuilder text = new StringBuilder("# a\n[ \"t\" . u ]\n'k=' . x = [");
        for (int i = 0; i < 600; i++) {
            Object number = random.nextBoolean() ? (Object) random.nextInt() : (Object) random.nextGaussian(0, 1e-3);
            text.append(random.nextInt(300) == 0 ? rare.get(random.nextInt(rare.size())) : number);
            text.append(GAPS.get(random.nextInt(GAPS.size())));
        }
        return text + "]\ny = 1\n";
    }

    private static void assertSame(Setting expected, Setting found) {
        assertEquals(expected.toString(), found.toString());
        assertEquals(expected.scalar(), found.scalar());
        assertEquals(expected.members().keySet(), found.members().keySet());
        expected.members().forEach((name, member) -> assertSame(member, found.require(name, "")));
    }

    @Test
    void longListsReadAsTomljReadsThem() {
        for (int trial = 0; trial < 15; trial++) {
            String text = list(ODD);
            TomlParseResult plain = TomlText.parse(text);
            assertFalse(plain.hasErrors(), () -> plain.errors().toString());
            assertSame(Setting.of("", ORIGIN, plain), TomlText.settings(text, ORIGIN));
        }
    }

    @Test
    void anErrorInALongListKeepsItsLine() {
        for (int trial = 0; trial < 15; trial++) {
            String text = list(WRONG).replace("y = 1", "y =");
            int line = TomlText.parse(text).errors().get(0).position().line();
            String message = assertThrows(UserError.class, () -> TomlText.settings(text, ORIGIN))
                    .getMessage();
            assertTrue(message.startsWith("case:" + line + ": "), line + " " + message);
        }
    }

    @Test
    void tomljSeesNeitherLongListsNorTheRestOfATable() {
        assertTrue(new TomlDraft("x = [" + "0.5, ".repeat(10_000) + "1]").text().length() < 40);
        assertEquals("x,y,A\n", new TomlDraft("# title\nx,y,A\n" + "1,2,3\n".repeat(10_000)).text());
    }

    @Test
    void tomljSeesNeitherEmptyLinesNorTheRestOfABrokenList() {
        assertTrue(new TomlDraft("x = [" + "0.5,\n".repeat(10_000) + "]").text().length() < 40);
        assertTrue(new TomlDraft("x = [" + "0.5\n".repeat(10_000) + "]").text().length() < 2000);
        assertTrue(new TomlDraft("x = [" + "1., ".repeat(10_000) + "]").text().length() < 2000);
        String twice = "\n# note\n".repeat(1000) + "a = 1\n\na = 2\n";
        assertEquals("a = 1\na = 2\n", new TomlDraft(twice).text());
        String message = assertThrows(UserError.class, () -> TomlText.settings(twice, ORIGIN))
                .getMessage();
        assertTrue(message.startsWith("case:2003:") && message.contains("line 2001"), message);
    }

    @Test
    void aListIsDigestedInTheAlphabeticalOrderOfItsKeys() {
        Setting list = TomlText.settings("x = [" + "0.5, 2, 7, ".repeat(700) + "1]", ORIGIN)
                .require("x", "");
        Fingerprint expected = new Fingerprint();
        for (Map.Entry<String, Setting> member : new TreeMap<>(list.members()).entrySet()) {
            expected.add(member.getKey());
            expected.add(member.getValue());
        }
        expected.add("");
        Fingerprint found = new Fingerprint();
        found.add(list);
        assertEquals(expected.toString(), found.toString());
    }
}
