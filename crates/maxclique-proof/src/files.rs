//! Files that get their names only once they are whole.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Error;

/// It is removed when dropped, unless it has been published.
pub struct Draft {
    pub path: PathBuf,
    draft_path: PathBuf,
    file: File,
}

impl Draft {
    /// It always takes the same name, so that the drafts of killed runs do not pile up.
    pub fn create(stem: &Path, extension: &str) -> Result<Self, Error> {
        let with_ending = |ending: &str| {
            let mut name = OsString::from(stem);
            name.push(format!(".{extension}{ending}"));
            PathBuf::from(name)
        };
        let (path, draft_path) = (with_ending(""), with_ending(".partial"));
        if path.file_name().is_some_and(|name| name == format!(".{extension}").as_str()) {
            let cause =
                io::Error::new(ErrorKind::InvalidInput, "the stem needs a name after its folder");
            return Err(Error::Io { path, cause });
        }
        match remove_if_there(&draft_path).and_then(|()| File::create_new(&draft_path)) {
            Ok(file) => Ok(Self { path, draft_path, file }),
            Err(cause) => Err(Error::Io { path, cause }),
        }
    }

    /// An earlier proof under this name would pass for this run's.
    pub fn remove_earlier(&self) -> Result<(), Error> {
        remove_if_there(&self.path).map_err(|cause| self.failure(cause))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Error> {
        (&self.file).write_all(bytes).map_err(|cause| self.failure(cause))
    }

    /// Some file systems report a full disk only now.
    pub fn sync(&self) -> Result<(), Error> {
        self.file.sync_data().map_err(|cause| self.failure(cause))
    }

    pub fn publish(&self) -> Result<(), Error> {
        fs::rename(&self.draft_path, &self.path).map_err(|cause| self.failure(cause))
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::Io { path: self.path.clone(), cause }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // If it cannot be removed, its name still says what it is.
        let _ = fs::remove_file(&self.draft_path);
    }
}

fn remove_if_there(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
        .or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })
}
