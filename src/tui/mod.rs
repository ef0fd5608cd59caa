pub(crate) struct Start {
    pub source: Option<std::ffi::OsString>,
    pub options: crate::formats::read::Options,
    pub threads: Option<usize>,
}
pub(crate) fn run(_: Start) -> Result<(), String> {
    Ok(())
}
