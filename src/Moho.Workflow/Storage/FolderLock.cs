namespace Moho.Workflow.Storage;

/// <summary>Makes commands that work on one folder take turns. The system releases the lock when a process dies, however it dies.</summary>
internal static class FolderLock
{
    /// <param name="shared">For processes that divide the work between them, and so exclude only others.</param>
    public static IDisposable Take(string folder, RunContext run, bool shared = false)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, ".lock");
        while (true)
        {
            try
            {
                return File.OpenHandle(
                    path,
                    FileMode.OpenOrCreate,
                    shared ? FileAccess.Read : FileAccess.ReadWrite,
                    shared ? FileShare.Read : FileShare.None
                );
            }
            catch (IOException exception) when (IsHeld(exception))
            {
                run.Log.Note($"Another moho is working on {folder}. Waiting for it to finish.");
                run.Cancellation.WaitHandle.WaitOne(200);
                run.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static bool IsHeld(IOException exception) => exception.HResult is 11 or 35 or unchecked((int)0x80070020);
}
