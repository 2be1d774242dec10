package searchlight.cli;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The root command. */
@Command(
        name = "searchlight",
        description = "Finds fast radio bursts in telescope beams, from files or live from Kafka.",
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nStart with 'searchlight demo'. 'searchlight COMMAND --help' describes a command.")
public final class Searchlight {
    /** In the order of the help. */
    private static final List<Class<?>> COMMANDS = List.of(
            // One to a line.
            DemoCommand.class,
            SearchCommand.class,
            RunCommand.class,
            ReplayCommand.class,
            SimulateCommand.class,
            InjectCommand.class,
            CompletenessCommand.class,
            SetCommand.class,
            TriggersCommand.class,
            DumpCommand.class,
            HeaderCommand.class,
            PlanCommand.class,
            BenchCommand.class,
            GpuCheckCommand.class,
            ClassifyCommand.class,
            TrainingSetCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = HelpPage.GENERAL,
            description = "Print this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Print the version.")
    boolean version;

    @Option(
            names = {"-v", "--verbose"},
            scope = ScopeType.INHERIT,
            order = HelpPage.GENERAL,
            description = "Print the logs of Flink and Kafka, and the stack trace of an error.")
    boolean verbose;

    private Searchlight() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        VectorModule.load();
        StopSignal.enable();
        System.exit(run(System.out, System.err, args));
    }

    /** Runs one command line in this process, and returns its exit code. */
    public static int run(OutputStream out, OutputStream err, String... typed) {
        String[] args = withHelpAsFlag(typed);
        Searchlight root = new Searchlight();
        CommandLine line = new CommandLine(root);
        commandsFor(args).forEach(line::addSubcommand);
        line.getSubcommands().values().forEach(HelpPage::layOut);
        line.getCommandSpec().version("searchlight " + version());
        line.setOut(new PrintWriter(out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(err, true, StandardCharsets.UTF_8))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(110)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setParameterExceptionHandler((fault, unused) -> UsageError.report(fault))
                .setExecutionExceptionHandler((fault, at, parsed) -> Failures.report(fault, at.getErr(), root.verbose))
                .setExecutionStrategy(parsed -> {
                    Logs.toConsole(line.getErr(), root.verbose);
                    return new CommandLine.RunLast().execute(parsed);
                });
        try {
            return line.execute(args);
        } catch (OutOfMemoryError | LinkageError fault) {
            return Failures.report(fault, line.getErr(), root.verbose);
        } finally {
            line.getOut().flush();
            line.getErr().flush();
        }
    }

    /** For shell completion. */
    public static CommandLine everyCommand() {
        CommandLine line = new CommandLine(new Searchlight());
        COMMANDS.forEach(line::addSubcommand);
        return line;
    }

    static String version() {
        String packaged = Searchlight.class.getPackage().getImplementationVersion();
        return packaged == null ? "(not packaged)" : packaged;
    }

    /** No arguments at all, and "help [COMMAND]", ask for the help too. */
    private static String[] withHelpAsFlag(String[] args) {
        return args.length > 0 && !args[0].equals("help")
                ? args
                : Stream.concat(Stream.of(args).skip(1), Stream.of("--help")).toArray(String[]::new);
    }

    /** Only the command that was named, if one was: to describe the others would load all that they use. */
    private static List<Class<?>> commandsFor(String[] args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        return named.isEmpty() ? COMMANDS : named;
    }
}
