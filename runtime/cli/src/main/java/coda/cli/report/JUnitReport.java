package coda.cli.report;

import coda.support.Escapes;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * Writes results in the XML that CI servers read. A rejection or a failed {@code expect} is a
 * failure, and all else an error.
 */
public final class JUnitReport {
  private JUnitReport() {}

  public static String of(List<TestResult> results) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", "coda");
      xml.writeAttribute("tests", Integer.toString(results.size()));
      for (String kind : List.of("failure", "error")) {
        xml.writeAttribute(
            kind + "s",
            Long.toString(
                results.stream()
                    .filter(result -> !result.passed() && kindOf(result).equals(kind))
                    .count()));
      }
      xml.writeAttribute(
          "time",
          seconds(results.stream().map(TestResult::time).reduce(Duration.ZERO, Duration::plus)));
      for (TestResult result : results) {
        testCase(result, xml);
      }
      xml.writeCharacters("\n");
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private static void testCase(TestResult result, XMLStreamWriter xml) throws XMLStreamException {
    xml.writeCharacters("\n  ");
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", "scenarios");
    xml.writeAttribute("name", Escapes.visible(result.scenario()));
    xml.writeAttribute("time", seconds(result.time()));
    if (!result.passed()) {
      xml.writeStartElement(kindOf(result));
      xml.writeAttribute(
          "message",
          result
              .messages()
              .lines()
              .filter(line -> line.matches("(rejected|undecided):.*|.*: (error|limit): .*"))
              .findFirst()
              .orElse(""));
      xml.writeCharacters(result.messages());
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private static String kindOf(TestResult result) {
    return result.exit() == ExitCode.REJECTED ? "failure" : "error";
  }

  private static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.3f", time.toMillis() / 1000.0);
  }
}
