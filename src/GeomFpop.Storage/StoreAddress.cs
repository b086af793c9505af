namespace GeomFpop.Storage;

/// <summary>Turns what a user gave as <c>--store</c> into a store.</summary>
internal static class StoreAddress
{
    public const string Default = ".geomfpop";

    public static IStore Open(string address, TimeSpan patience) =>
        AzureAccount.IsMeantBy(address) ? OpenAccount(address.Trim(), patience) : new FolderStore(address);

    // Apart, so that a run on a folder never loads the Azure libraries.
    private static AzureStore OpenAccount(string address, TimeSpan patience) => new(new AzureAccount(address))
    {
        Patience = patience,
    };
}
