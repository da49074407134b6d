package takt.runtime.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads a user's text file however an editor saved it. The one place that decodes plant files, profiles and scripts. */
public final class TextFile {
    public static final int MAX_BYTES = 16 << 20;

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private TextFile() {}

    /**
     * The text with LF line ends and no byte-order mark, or empty after an error.
     *
     * @param namedAt where the file was named, which is where a missing file is reported
     */
    public static Optional<String> read(Path file, Location namedAt, Problems problems) {
        if (!Files.isRegularFile(file)) {
            String what = Files.exists(file) ? " is not a file" : " does not exist";
            problems.error(namedAt, file + what, "Check the path.");
            return Optional.empty();
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                problems.error(namedAt, file + " is larger than " + (MAX_BYTES >> 20) + " MiB", "Split it.");
                return Optional.empty();
            }
            return decode(bytes, file.toString(), problems)
                    .map(text -> text.startsWith("\uFEFF") ? text.substring(1) : text)
                    .map(text -> text.replace("\r\n", "\n").replace('\r', '\n'));
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            problems.error(namedAt, file + " cannot be read: " + cause, "Check the file's owner and mode.");
            return Optional.empty();
        }
    }

    private static Optional<String> decode(byte[] bytes, String file, Problems problems) {
        Optional<Charset> marked = markedCharset(bytes);
        Charset charset = marked.orElse(StandardCharsets.UTF_8);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean valid =
                !charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        String decoded = text.flip().toString();
        if (valid) {
            return Optional.of(decoded);
        }
        Location place = new Location(
                file, 1 + (int) decoded.chars().filter(c -> c == '\n').count());
        if (marked.isPresent()) {
            problems.error(place, "the text is not valid " + charset.name(), "Save the file as UTF-8.");
            return Optional.empty();
        }
        problems.warning(place, "the text is not UTF-8, so it is read as Windows-1252", "Save the file as UTF-8.");
        return Optional.of(decodeMixed(bytes));
    }

    /** One letter pasted into a UTF-8 file must not garble all its other letters, such as those of a unit. */
    private static String decodeMixed(byte[] bytes) {
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        String legacy = new String(bytes, WINDOWS_1252);
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        while (utf8.decode(in, text, true).isError()) {
            text.put(legacy.charAt(in.position()));
            in.get();
        }
        return text.flip().toString();
    }

    /** By the byte-order mark or, failing that, by the zero bytes beside a first character that is ASCII. */
    private static Optional<Charset> markedCharset(byte[] bytes) {
        if (bytes.length < 4) {
            return Optional.empty();
        }
        int head = ByteBuffer.wrap(bytes).getInt();
        if (head == 0xFFFE0000 || head == 0x0000FEFF) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        if (head >>> 8 == 0xEFBBBF) {
            return Optional.of(StandardCharsets.UTF_8);
        }
        if (head >>> 16 == 0xFEFF || bytes[0] == 0) {
            return Optional.of(StandardCharsets.UTF_16BE);
        }
        return head >>> 16 == 0xFFFE || bytes[1] == 0 ? Optional.of(StandardCharsets.UTF_16LE) : Optional.empty();
    }
}
