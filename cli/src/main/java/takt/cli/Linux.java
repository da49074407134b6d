package takt.cli;

import com.sun.jna.FunctionMapper;
import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;

/** The calls into Linux's C library that Java lacks. A thread of 0 is the calling one. */
interface Linux extends Library {
    int EPERM = 1;
    int SCHED_FIFO = 1;
    int SCHED_RESET_ON_FORK = 0x40000000;
    int PRIO_PROCESS = 0;
    int PR_SET_TIMERSLACK = 29;
    short AF_UNIX = 1;
    int SOCK_DGRAM = 2;
    int MSG_DONTWAIT = 0x40;

    /** @throws IOException with the reason in words */
    static Linux load() throws IOException {
        if (!Platform.isLinux()) {
            throw new IOException("this needs Linux");
        }
        FunctionMapper names = (library, method) ->
                method.getName().replaceAll("(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
        try {
            return Native.load(Platform.C_LIBRARY_NAME, Linux.class, Map.of(Library.OPTION_FUNCTION_MAPPER, names));
        } catch (LinkageError e) {
            throw new IOException(
                    "the native library did not load; if the temporary folder is mounted noexec, name another with TAKT_JAVA_OPTS=-Djna.tmpdir=DIR",
                    e);
        }
    }

    int schedSetscheduler(int thread, int policy, int[] priority) throws LastErrorException;

    int schedSetaffinity(int thread, NativeLong bytes, long[] mask) throws LastErrorException;

    int getpriority(int which, int thread);

    int setpriority(int which, int thread, int nice) throws LastErrorException;

    int prctl(int option, NativeLong value) throws LastErrorException;

    int socket(int domain, int type, int protocol) throws LastErrorException;

    NativeLong sendto(int socket, byte[] data, NativeLong length, int flags, byte[] address, int addressLength)
            throws LastErrorException;

    int close(int descriptor);
}
