package takt.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import takt.runtime.file.Text;
import takt.runtime.plant.Plant;
import takt.runtime.storage.DataFolder;

@Command(
        name = "types",
        description =
                "Write declarations of a plant's tags, and the JSON Schemas, to takt-types/ beside it, for editors.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TypesCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    PlantFile file;

    @Override
    public Integer call() throws Failure {
        // The scripts may well be wrong: finding out where is what the declarations are for.
        Plant plant = file.loadDevices();
        try {
            Path folder = EditorFiles.write(plant);
            spec.commandLine()
                    .getOut()
                    .printf(
                            "wrote %s: %d tags and %d commands%n",
                            Text.printable(folder.toString()),
                            plant.tags().size(),
                            plant.commands().size());
            return 0;
        } catch (IOException e) {
            throw Failure.ofJob("the declarations cannot be written: " + DataFolder.explain(e));
        }
    }
}
