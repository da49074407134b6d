package takt.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import takt.runtime.file.Text;

/** How the API reads and writes JSON. */
final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(Limits.JSON_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Json() {}

    static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    static byte[] bytes(JsonNode node) {
        try {
            return MAPPER.writeValueAsBytes(node);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode parse(byte[] body) throws Refusal {
        try {
            return MAPPER.readTree(body);
        } catch (IOException e) {
            String why = e instanceof JsonProcessingException bad ? bad.getOriginalMessage() : e.getMessage();
            throw Refusal.badRequest("the body is not valid JSON: " + why);
        }
    }

    static String time(Instant time) {
        return TIME.format(time);
    }

    static String time(long wallMs) {
        return time(Instant.ofEpochMilli(wallMs));
    }

    static Instant parseTime(String name, String text) throws Refusal {
        try {
            Instant time = Instant.parse(text);
            if (Character.isDigit(text.charAt(0))) {
                return time;
            }
            throw new DateTimeParseException("the year has a sign", text, 0);
        } catch (DateTimeParseException e) {
            throw Refusal.badRequest(
                    name + ": " + Text.quoted(text) + " is not a time. Write it like 2026-01-31T12:00:00Z.");
        }
    }
}
