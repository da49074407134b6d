package takt.cli;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import takt.runtime.file.Text;
import takt.runtime.storage.DataFolder;
import takt.runtime.testing.TestResult;
import takt.runtime.testing.TestResult.Status;

/** The results of logic tests in the XML that CI servers read: a suite for each file. */
final class JUnitReport {
    private JUnitReport() {}

    static void write(Path file, Map<Path, List<TestResult>> results) throws Failure {
        try {
            StringWriter text = new StringWriter();
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            start(xml, "testsuites", "takt test");
            writeTotals(xml, results.values().stream().flatMap(List::stream).toList());
            for (Map.Entry<Path, List<TestResult>> suite : results.entrySet()) {
                start(xml, "testsuite", suite.getKey().toString());
                writeTotals(xml, suite.getValue());
                for (TestResult result : suite.getValue()) {
                    writeCase(xml, suite.getKey(), result);
                }
                xml.writeEndElement();
            }
            xml.writeEndDocument();
            xml.close();
            Path folder = file.resolveSibling(".");
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder.normalize());
            }
            Files.writeString(file, text + "\n");
        } catch (IOException e) {
            throw Failure.ofJob("the report cannot be written: " + DataFolder.explain(e));
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Why it failed and what led up to that; nothing if it passed. */
    static List<String> details(TestResult result) {
        List<String> lines = new ArrayList<>(result.message());
        if (!result.lastEvents().isEmpty()) {
            lines.add("the last events:");
            result.lastEvents().forEach(line -> lines.add("  " + line));
        }
        return lines;
    }

    static long count(List<TestResult> results, Status status) {
        return results.stream().filter(result -> result.status() == status).count();
    }

    static double seconds(List<TestResult> results, Function<TestResult, Duration> time) {
        return (double) results.stream().map(time).mapToLong(Duration::toMillis).sum() / 1000;
    }

    private static void writeCase(XMLStreamWriter xml, Path file, TestResult result) throws XMLStreamException {
        start(xml, "testcase", result.name());
        xml.writeAttribute("classname", clean(file.toString()));
        writeTime(xml, List.of(result));
        if (result.status() != Status.PASSED) {
            xml.writeStartElement(result.status() == Status.FAILED ? "failure" : "error");
            xml.writeAttribute(
                    "message",
                    clean(result.message().stream().map(String::strip).collect(Collectors.joining("; "))));
            xml.writeCharacters(details(result).stream().map(JUnitReport::clean).collect(Collectors.joining("\n")));
            xml.writeEndElement();
        }
        xml.writeEndElement();
    }

    private static void start(XMLStreamWriter xml, String element, String name) throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(element);
        xml.writeAttribute("name", clean(name));
    }

    private static void writeTotals(XMLStreamWriter xml, List<TestResult> results) throws XMLStreamException {
        xml.writeAttribute("tests", String.valueOf(results.size()));
        xml.writeAttribute("failures", String.valueOf(count(results, Status.FAILED)));
        xml.writeAttribute("errors", String.valueOf(count(results, Status.BAD_FILE)));
        writeTime(xml, results);
    }

    private static void writeTime(XMLStreamWriter xml, List<TestResult> results) throws XMLStreamException {
        xml.writeAttribute("time", String.format(Locale.ROOT, "%.3f", seconds(results, TestResult::realTime)));
    }

    /** XML has no way to write control characters, half a surrogate pair, U+FFFE or U+FFFF. */
    private static String clean(String text) {
        return Text.printable(text).replaceAll("[\\p{Cs}\\x{FFFE}\\x{FFFF}]", "?");
    }
}
