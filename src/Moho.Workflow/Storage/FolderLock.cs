namespace Moho.Workflow.Storage;

/// <summary>
/// Makes commands that work on one folder take turns. The system releases the lock when a process dies, however it
/// dies.
/// </summary>
internal static class FolderLock
{
    private const int RetryMs = 200;

    // How each system says that another process holds the file.
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMacOs = 35;
    private const int SharingViolationOnWindows = unchecked((int)0x80070020);

    /// <param name="shared">For processes that divide the work between them, and so exclude only others.</param>
    public static IDisposable Take(string folder, RunContext run, bool shared = false)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, ".lock");
        while (true)
        {
            try
            {
                return shared
                    ? File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read)
                    : File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException exception)
                when (exception.HResult is WouldBlockOnLinux or WouldBlockOnMacOs or SharingViolationOnWindows)
            {
                run.Log.Note($"Another moho is working on {folder}. Waiting for it to finish.");
                run.Cancellation.WaitHandle.WaitOne(RetryMs);
                run.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
