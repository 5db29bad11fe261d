use std::{mem, path::PathBuf, ptr, sync::OnceLock};

use objc2::{
    class, ffi, msg_send,
    rc::Retained,
    runtime::{AnyObject, Imp, Sel},
    sel,
};
use objc2_foundation::{NSArray, NSURL};

type OpenUrls = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, &NSArray<NSURL>);

static ON_OPEN: OnceLock<Box<dyn Fn(PathBuf) + Send + Sync>> = OnceLock::new();

/// macOS hands a double-clicked file to the application's delegate. winit must own that, so we add the method to
/// its class. Call this on the main thread, after the event loop is built and before it runs.
#[expect(unsafe_code)]
pub(crate) fn on_open_file(open: impl Fn(PathBuf) + Send + Sync + 'static) {
    if ON_OPEN.set(Box::new(open)).is_err() {
        return;
    }
    // SAFETY: these are NSApplication's documented methods, and `open_urls` has the signature of
    // `application:openURLs:` that the type string spells: nothing returned; self, selector and two objects taken.
    unsafe {
        let application: Retained<AnyObject> = msg_send![class!(NSApplication), sharedApplication];
        let delegate: Option<Retained<AnyObject>> = msg_send![&application, delegate];
        let Some(delegate) = delegate else { return };
        let class = ptr::from_ref(delegate.class()).cast_mut();
        let method = mem::transmute::<OpenUrls, Imp>(open_urls);
        ffi::class_addMethod(class, sel!(application:openURLs:), method, c"v@:@@".as_ptr());
        // AppKit may note which methods a delegate has at the moment it is set.
        let () = msg_send![&application, setDelegate: None::<&AnyObject>];
        let () = msg_send![&application, setDelegate: &*delegate];
    }
}

extern "C-unwind" fn open_urls(_: &AnyObject, _: Sel, _: &AnyObject, urls: &NSArray<NSURL>) {
    if let (Some(open), Some(path)) = (ON_OPEN.get(), urls.firstObject().and_then(|url| url.path())) {
        open(path.to_string().into());
    }
}
