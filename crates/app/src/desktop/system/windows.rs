use std::ptr::null;

use anyhow::{Context, Result};
use windows_registry::{CURRENT_USER, Key};
use windows_sys::Win32::{
    System::Console::{ATTACH_PARENT_PROCESS, AttachConsole},
    UI::Shell::{SHCNE_ASSOCCHANGED, SHCNF_IDLIST, SHChangeNotify},
};

use crate::desktop::windows::Registry;

/// A windowed program starts without a console, which suits a double-click. From a terminal, it borrows that one.
#[expect(unsafe_code)]
pub(crate) fn attach_console() {
    // SAFETY: the call takes no pointer, and merely fails if the parent has no console.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
}

#[expect(unsafe_code)]
pub(crate) fn edit_registry(edit: impl FnOnce(&mut dyn Registry) -> Result<()>) -> Result<()> {
    edit(&mut CURRENT_USER.create(r"Software\Classes")?).context("cannot change the registry")?;
    // SAFETY: this event is documented to take two null pointers.
    unsafe { SHChangeNotify(SHCNE_ASSOCCHANGED as i32, SHCNF_IDLIST, null(), null()) };
    Ok(())
}

impl Registry for Key {
    fn get(&self, key: &str, name: &str) -> Option<String> {
        self.open(key).ok()?.get_string(name).ok()
    }

    fn set(&mut self, key: &str, name: &str, value: &str) -> Result<()> {
        Ok(self.create(key)?.set_string(name, value)?)
    }

    fn remove(&mut self, key: &str, name: &str) -> Result<()> {
        if self.get(key, name).is_some() {
            self.create(key)?.remove_value(name)?;
        }
        Ok(())
    }

    fn remove_tree(&mut self, key: &str) -> Result<()> {
        if self.open(key).is_ok() {
            Key::remove_tree(self, key)?;
        }
        Ok(())
    }
}
