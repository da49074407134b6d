package takt.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import takt.runtime.file.Text;
import takt.runtime.storage.DataFolder;

@Command(name = "init", description = "Make a project: a plant file, a program, its test and editor support.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InitCommand implements Callable<Integer> {
    private static final String PLANT = "plant.yaml";
    private static final List<String> FILES = List.of(PLANT, "fill.js", "fill.test.js");
    private static final String IGNORED = "data/\n" + EditorFiles.FOLDER + "/\n";

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The project's folder. No file in it is overwritten.")
    Path folder;

    @Override
    public Integer call() throws Failure {
        if (EditorFiles.isTaken(folder) && !Files.isDirectory(folder)) {
            throw Failure.ofUsage(folder + " is not a folder. Choose another name.");
        }
        for (String name : List.of(PLANT, "fill.js", "fill.test.js", EditorFiles.FOLDER)) {
            if (EditorFiles.isTaken(folder.resolve(name))) {
                throw Failure.ofUsage(folder.resolve(name) + " exists, so nothing was written. Choose another folder.");
            }
        }
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            for (String name : FILES) {
                EditorFiles.create(folder.resolve(name), EditorFiles.resource("project/" + name));
            }
            if (!EditorFiles.isTaken(folder.resolve(".gitignore"))) {
                EditorFiles.create(folder.resolve(".gitignore"), IGNORED);
            }
            EditorFiles.write(PlantFile.loader().load(folder.resolve(PLANT)).orThrow());
        } catch (IOException e) {
            throw Failure.ofJob("the project cannot be written: " + DataFolder.explain(e));
        }
        String shown = Text.printable(folder.toString());
        String plant = Text.printable(folder.resolve(PLANT).toString());
        spec.commandLine().getOut().printf("made %s in %s. Next:%n", String.join(", ", FILES), shown);
        List.of("test " + shown, "check " + plant, "simulate " + plant, "run " + plant + " --simulated --watch")
                .forEach(next -> spec.commandLine().getOut().println("  takt " + next));
        return 0;
    }
}
