using Moho.Workflow.Pipeline;

namespace Moho.Cli.Terminal;

/// <summary>Prints the stages' results as plain text.</summary>
internal sealed class TerminalOutput(TextWriter output) : IJobOutput
{
    public void Line(string text = "") => output.WriteLine(text);

    public void Table(string[] header, IEnumerable<string[]> rows) => TextTable.Write(output, header, rows);
}
