namespace RateStudy.TestSupport;

/// <summary>A temporary folder for one test.</summary>
public sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("ratestudy-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    /// <returns>The file's full path.</returns>
    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        new FileInfo(this[name]).Directory?.Create();
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(Folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a loaded plugin's files open. The folder is in the system's temporary space.
        }
    }
}
