package takt.runtime.access;

import static takt.runtime.file.Text.quoted;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Names;
import takt.runtime.plant.Actor;
import takt.runtime.plant.Role;
import takt.runtime.storage.DataFolder;

/**
 * Reads and changes the users of a data folder, whether or not a controller has it. The file is a line with the format's
 * version, and a line for each user: name, role and password hash. It is replaced whole.
 */
public final class UserFile {
    private static final int MIN_PASSWORD_CHARS = 8;
    public static final int MAX_PASSWORD_CHARS = 256;

    static final int MAX_NAME_CHARS = 64;
    private static final int MAX_USERS = 1000;

    private static final String HEADING = "takt-users ";
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern NAME =
            Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._@-]{0," + (MAX_NAME_CHARS - 1) + "}");
    /** A file lock keeps other processes out, but not other threads. */
    private static final Object CHANGING = new Object();

    private final Path folder;
    private final int rounds;

    private interface Change {
        void apply(Map<String, Account> accounts) throws BadValueException;
    }

    public UserFile(Path dataFolder) {
        this(dataFolder, PasswordHash.ROUNDS);
    }

    /** @param rounds of the hash for new passwords; fewer than the usual are for tests */
    public UserFile(Path dataFolder, int rounds) {
        folder = dataFolder;
        this.rounds = rounds;
    }

    public Path path() {
        return folder.resolve("users");
    }

    /** @throws IOException with a message for the user, as from each method here */
    public SortedMap<String, Role> list() throws IOException {
        SortedMap<String, Role> roles = new TreeMap<>();
        read().forEach((name, account) -> roles.put(name, account.role()));
        return roles;
    }

    /** So that no password is asked for in vain. */
    public void checkIsFree(String name) throws IOException, BadValueException {
        checkIsFree(name, read());
    }

    public void checkExists(String name) throws IOException, BadValueException {
        existing(name, read());
    }

    public void add(String name, Role role, String password) throws IOException, BadValueException {
        checkIsFree(name);
        Account account = new Account(name, checked(role), hash(password));
        change(accounts -> {
            checkIsFree(name, accounts);
            accounts.put(name, account);
        });
    }

    public void remove(String name) throws IOException, BadValueException {
        checkExists(name);
        change(accounts -> accounts.remove(existing(name, accounts).name()));
    }

    public void setPassword(String name, String password) throws IOException, BadValueException {
        checkExists(name);
        PasswordHash hash = hash(password);
        change(accounts ->
                accounts.put(name, new Account(name, existing(name, accounts).role(), hash)));
    }

    public void setRole(String name, Role role) throws IOException, BadValueException {
        checkExists(name);
        change(accounts -> accounts.put(
                name, new Account(name, checked(role), existing(name, accounts).password())));
    }

    /** Empty if there is no file. One bad line refuses the whole file. */
    Map<String, Account> read() throws IOException {
        Map<String, Account> accounts = new TreeMap<>();
        List<String> lines;
        try {
            lines = Files.size(path()) > MAX_BYTES
                    ? List.of()
                    : new String(Files.readAllBytes(path()), StandardCharsets.UTF_8)
                            .lines()
                            .toList();
        } catch (NoSuchFileException e) {
            return accounts;
        } catch (IOException e) {
            throw new IOException("cannot read the users (" + DataFolder.explain(e) + ")", e);
        }
        if (lines.isEmpty() || !lines.get(0).matches(HEADING + "[1-9][0-9]{0,8}")) {
            throw damaged(1);
        }
        int version = Integer.parseInt(lines.get(0).substring(HEADING.length()));
        if (version > VERSION) {
            throw new IOException(path() + " has format " + version + ", and this Takt reads up to " + VERSION
                    + ". Use a newer Takt.");
        }
        for (int i = 1; i < lines.size(); i++) {
            Optional<Account> account = parse(lines.get(i));
            if (!lines.get(i).isBlank()
                    && (account.isEmpty() || accounts.put(account.get().name(), account.get()) != null)) {
                throw damaged(i + 1);
            }
        }
        return accounts;
    }

    private static Optional<Account> parse(String line) {
        String[] fields = line.split(" ", -1);
        if (fields.length != 3 || !NAME.matcher(fields[0]).matches()) {
            return Optional.empty();
        }
        return Arrays.stream(Role.values())
                .filter(role -> role != Role.NONE && role.word().equals(fields[1]))
                .findFirst()
                .flatMap(role -> PasswordHash.parse(fields[2]).map(hash -> new Account(fields[0], role, hash)));
    }

    private IOException damaged(int line) {
        return new IOException(
                path() + ":" + line + ": the line is damaged. Restore the file, or delete it and add the users again.");
    }

    private void change(Change change) throws IOException, BadValueException {
        synchronized (CHANGING) {
            try (FileChannel lock = lock()) {
                lock.lock();
                Map<String, Account> accounts = read();
                change.apply(accounts);
                write(accounts);
            }
        }
    }

    private FileChannel lock() throws IOException {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            return openPrivate(folder.resolve("users.lock"), StandardOpenOption.CREATE);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private void write(Map<String, Account> accounts) throws IOException {
        StringBuilder text = new StringBuilder(HEADING + VERSION + "\n");
        for (Account account : accounts.values()) {
            text.append(String.join(
                            " ",
                            account.name(),
                            account.role().word(),
                            account.password().stored()))
                    .append('\n');
        }
        Path fresh = folder.resolve("users.new");
        try {
            Files.deleteIfExists(fresh);
            try (FileChannel channel = openPrivate(fresh, StandardOpenOption.CREATE_NEW)) {
                for (ByteBuffer bytes = StandardCharsets.UTF_8.encode(text.toString()); bytes.hasRemaining(); ) {
                    channel.write(bytes);
                }
                channel.force(true);
            }
            Files.move(fresh, path(), StandardCopyOption.ATOMIC_MOVE);
            DataFolder.sync(folder);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** The file goes to the folder's owner, or else a change made with sudo would lock the controller out of it. */
    private FileChannel openPrivate(Path file, StandardOpenOption creation) throws IOException {
        FileChannel channel = FileChannel.open(
                file,
                Set.of(creation, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        try {
            FileOwnerAttributeView view =
                    Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS);
            if (view.getOwner().getName().equals("root")) {
                view.setOwner(Files.getOwner(folder));
            }
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    private static IOException unwritable(IOException cause) {
        return new IOException("cannot store the users (" + DataFolder.explain(cause) + ")", cause);
    }

    private static void checkIsFree(String name, Map<String, Account> accounts) throws BadValueException {
        if (!NAME.matcher(name).matches() || name.equalsIgnoreCase(Actor.ANONYMOUS)) {
            throw BadValueException.outOfRange(
                    quoted(name) + " cannot be a user's name",
                    "Use up to " + MAX_NAME_CHARS + " letters, digits and . _ @ -, and not 'anonymous'.");
        }
        for (String taken : accounts.keySet()) {
            if (taken.equalsIgnoreCase(name)) {
                throw BadValueException.outOfRange(
                        "the user " + quoted(taken) + " exists", "Change its password or role, or take another name.");
            }
        }
        if (accounts.size() >= MAX_USERS) {
            throw BadValueException.outOfRange("there are " + MAX_USERS + " users", "Remove one first.");
        }
    }

    private Account existing(String name, Map<String, Account> accounts) throws BadValueException {
        Account account = accounts.get(name);
        if (account == null) {
            throw BadValueException.outOfRange(
                    "there is no user " + quoted(name),
                    accounts.isEmpty() ? folder + " has no users." : Names.suggest(name, accounts.keySet()));
        }
        return account;
    }

    private static Role checked(Role role) throws BadValueException {
        if (role == Role.NONE) {
            throw BadValueException.outOfRange("a user needs a role", "Give viewer, operator or engineer.");
        }
        return role;
    }

    private PasswordHash hash(String password) throws BadValueException {
        if (password.length() < MIN_PASSWORD_CHARS || password.length() > MAX_PASSWORD_CHARS) {
            throw BadValueException.outOfRange(
                    "the password is too " + (password.length() < MIN_PASSWORD_CHARS ? "short" : "long"),
                    "Give " + MIN_PASSWORD_CHARS + " to " + MAX_PASSWORD_CHARS + " characters.");
        }
        if (password.chars().anyMatch(c -> Character.isISOControl(c) || c == '\uFFFD')) {
            throw BadValueException.outOfRange(
                    "the password holds a control character, or is not UTF-8", "Give one that can be typed anywhere.");
        }
        return PasswordHash.of(password, rounds);
    }
}
